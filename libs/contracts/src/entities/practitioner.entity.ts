import { Entity } from 'typeorm';
import type { CalendarDate } from '#kernel';
import {
  DatedColumns,
  defineRecord,
  NotBeforeFrom,
  PERIOD,
  RecordField,
  type RecordRow,
  type RecordView,
  type RowVersion,
  SAME_START_REPLACES,
} from '#reference';
import { cell, column, optional } from '#tabular';
import { levelCell } from './shared-cells';

/** A person who gives services, and the level that they are paid at. */
@Entity('practitioners')
export class PractitionerEntity extends DatedColumns {
  @RecordField(column(cell.npi), { separates: true }) npi!: string;
  @RecordField(column(cell.text(60))) lastName!: string;
  @RecordField(column(cell.text(35))) firstName!: string;
  @RecordField(column(levelCell), { example: 'LICENSED' }) level!: string;
  @RecordField(optional(cell.id), { separates: true, description: 'At any provider without one' }) upi!: string | null;
  @RecordField(optional(cell.date, ...PERIOD.from.aliases), SAME_START_REPLACES) from!: CalendarDate | null;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
}

export const PRACTITIONERS = defineRecord('practitioners', PractitionerEntity);

export type PractitionerRow = RecordRow<PractitionerEntity>;
export interface PractitionerView extends RecordView<PractitionerRow>, RowVersion {}
