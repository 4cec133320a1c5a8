import { Entity } from 'typeorm';
import { defineRecord, RecordField, type RecordRow } from '#reference';
import { cell, column, optional, withDefault } from '#tabular';

@Entity('procedures')
export class ProcedureEntity {
  @RecordField(column(cell.procedureCode), { primary: true }) procedure!: string;
  @RecordField(column(cell.text(500))) description!: string;
  @RecordField(column(cell.oneOf(['MH', 'AD']))) system!: 'MH' | 'AD';
  // The file must have the column, but a per-diem revenue code leaves it empty.
  @RecordField<string[]>({ ...column(cell.listOf(cell.modifier)), fallback: [] }) modifiers!: string[];
  @RecordField(withDefault(cell.listOf(cell.modifier), [])) medicaidModifiers!: string[];
  @RecordField(withDefault(cell.yesNo, true)) diagnosisRequired!: boolean;
  @RecordField(optional(cell.wholeNumber(1, 1440))) unitMinutes!: number | null;
  @RecordField(withDefault(cell.yesNo, false)) crisis!: boolean;
  @RecordField(withDefault(cell.yesNo, false)) authorizationRequired!: boolean;
  @RecordField(optional(cell.text(30))) medicaidMedef!: string | null;
  @RecordField(optional(cell.text(30))) nonMedicaidMedef!: string | null;
}

export const PROCEDURES = defineRecord('procedures', ProcedureEntity);
export interface Procedure extends RecordRow<ProcedureEntity> {}
