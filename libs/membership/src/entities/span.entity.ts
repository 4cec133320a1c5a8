import { Entity } from 'typeorm';
import type { BasisPoints, CalendarDate } from '#kernel';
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
  type Stored,
} from '#reference';
import { cell, column, optional, withDefault } from '#tabular';

/** A member has at most one span on any day, whatever its plan. */
@Entity('spans')
export class SpanEntity extends DatedColumns {
  @RecordField(column(cell.id), { separates: true }) uci!: string;
  @RecordField(column(cell.label())) plan!: string;
  @RecordField(PERIOD.from, SAME_START_REPLACES) from!: CalendarDate;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  @RecordField(optional(cell.label(80))) medicaidId!: string | null;
  @RecordField(optional(cell.label())) panel!: string | null;
  @RecordField(optional(cell.text(60))) county!: string | null;
  @RecordField(optional(cell.text(60))) rider!: string | null;
  @RecordField(withDefault(cell.percent, 0), { example: '25' }) slidingFeePercent!: BasisPoints;
}

export const ELIGIBILITY = defineRecord('eligibility', SpanEntity, { table: 'spans' });

export type SpanRow = RecordRow<SpanEntity>;
export type Span = Stored<SpanRow>;
export interface SpanView extends RecordView<SpanRow>, RowVersion {}
