import { Entity } from 'typeorm';
import type { CalendarDate } from '#kernel';
import { defineRecord, FROM_THAT_DATE, RecordField, type RecordRow, VERSION_START } from '#reference';
import { cell, column, optional, withDefault } from '#tabular';

@Entity('procedures')
export class ProcedureEntity {
  @RecordField(column(cell.procedureCode), { primary: true }) procedure!: string;
  @RecordField(column(cell.text(500))) description!: string;
  @RecordField(column(cell.oneOf(['MH', 'AD', 'ANY'])), { description: 'With ANY, the diagnosis decides' })
  system!: 'MH' | 'AD' | 'ANY';
  // The file must have the column, but a per-diem revenue code leaves it empty.
  @RecordField<string[]>({ ...column(cell.listOf(cell.modifier)), fallback: [] }) modifiers!: string[];
  @RecordField(withDefault(cell.listOf(cell.modifier), [])) medicaidModifiers!: string[];
  @RecordField(withDefault(cell.yesNo, true)) diagnosisRequired!: boolean;
  @RecordField(optional(cell.wholeNumber(1, 1440))) unitMinutes!: number | null;
  @RecordField(withDefault(cell.yesNo, false)) crisis!: boolean;
  @RecordField(withDefault(cell.yesNo, false)) authorizationRequired!: boolean;
  @RecordField(optional(cell.text(30))) medicaidMedef!: string | null;
  @RecordField(optional(cell.text(30))) nonMedicaidMedef!: string | null;
  @RecordField(withDefault(cell.yesNo, true), { description: 'False lets a line with no modifier pass' })
  modifierRequired!: boolean;
  @RecordField(withDefault(cell.oneOf(['listed', 'always', 'never']), 'listed'), {
    description: 'When Medicaid covers it. With listed, only where the first modifier is among medicaidModifiers',
  })
  medicaid!: 'listed' | 'always' | 'never';
  @RecordField(withDefault(cell.yesNo, false), { description: 'A professional line may span days' })
  dateRange!: boolean;
  @RecordField(VERSION_START, FROM_THAT_DATE) from!: CalendarDate | null;
}

/** Every version of a procedure after its first. */
@Entity('procedure_versions')
export class ProcedureVersionEntity extends ProcedureEntity {}

export const PROCEDURES = defineRecord('procedures', ProcedureEntity);
export interface Procedure extends RecordRow<ProcedureEntity> {}
