import { Entity } from 'typeorm';
import type { CalendarDate, Cents } from '#kernel';
import {
  type Chooser,
  ChooserField,
  DatedColumns,
  defineRecord,
  NotBeforeFrom,
  PERIOD,
  RecordField,
  type RecordQuery,
  type RecordRow,
  type RecordView,
  RowChoice,
  type RowVersion,
  SAME_START_REPLACES,
  type Stored,
} from '#reference';
import { cell, column, optional, withDefault } from '#tabular';

@Entity('rates')
export class RateEntity extends DatedColumns {
  // An explanation has named the contract before it comes to the rate.
  @ChooserField(column(cell.label()), { words: () => '' }) contract!: Chooser<string>;
  @ChooserField(column(cell.procedureCode), { words: String }) procedure!: Chooser<string>;
  // It is asked for with the line's first modifier.
  @ChooserField(optional(cell.modifier), { precedence: 1, words: String, description: 'For any modifier without one' })
  modifier!: Chooser<string | null>;
  @RecordField(PERIOD.from, SAME_START_REPLACES) from!: CalendarDate;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  @RecordField(column(cell.price), { example: '22.50' }) rate!: Cents;
  @RecordField(withDefault(cell.oneOf(['unit', 'case']), 'unit')) basis!: 'unit' | 'case';
}

export const RATES = defineRecord('rates', RateEntity);
export const RATE_CHOICE = new RowChoice<RateRow, RateQuery>(RATES);

export type RateRow = RecordRow<RateEntity>;
export type Rate = Stored<RateRow>;
export interface RateView extends RecordView<RateRow>, RowVersion {}
export type RateQuery = RecordQuery<RateEntity>;

/** The service that a rate is for, as a claim's explanation words it. */
export const serviceOfRate = (rate: RateRow): string => RATE_CHOICE.words(rate);
