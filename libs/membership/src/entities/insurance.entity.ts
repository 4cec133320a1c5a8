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

/** A member's coverage by another payer. Those of different carriers stand side by side. */
@Entity('insurance')
export class InsuranceEntity extends DatedColumns {
  @RecordField(column(cell.id), { separates: true }) uci!: string;
  @RecordField(column(cell.label(100)), { separates: true }) carrier!: string;
  @RecordField(PERIOD.from, SAME_START_REPLACES) from!: CalendarDate;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  @RecordField(optional(cell.text(80))) policy!: string | null;
}

export const INSURANCE = defineRecord('insurance', InsuranceEntity);

export type InsuranceRow = RecordRow<InsuranceEntity>;
export interface InsuranceView extends RecordView<InsuranceRow>, RowVersion {}
