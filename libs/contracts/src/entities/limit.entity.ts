import { Entity } from 'typeorm';
import type { CalendarDate, Units } from '#kernel';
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
  Satisfies,
  type Stored,
} from '#reference';
import { cell, column, optional } from '#tabular';
import { boardCell, type Funding, fundingCell } from './shared-cells';

const age = optional(cell.wholeNumber(0, 150));
const period = column(cell.oneOf(['day', 'year'], { daily: 'day', yearly: 'year' }));

function agesProblem({ minAge, maxAge }: Record<'minAge' | 'maxAge', number | null>): string | undefined {
  return (maxAge ?? Infinity) < (minAge ?? 0) ? 'It is less than min_age.' : undefined;
}

/** Limits that differ in whom or what they count all apply side by side. */
@Entity('limits')
export class LimitEntity extends DatedColumns {
  @ChooserField(column(cell.procedureCode)) procedure!: Chooser<string>;
  @RecordField(period, { separates: true }) period!: 'day' | 'year';
  @RecordField(column(cell.units), { example: '416' }) units!: Units;
  @ChooserField(optional(fundingCell)) funding!: Chooser<Funding | null, Funding>;
  @ChooserField(optional(boardCell)) board!: Chooser<string | null, string>;
  @ChooserField(age, { fits: (least, years: number) => years >= least }) minAge!: Chooser<number | null, number>;
  @ChooserField(age, { fits: (most, years: number) => years <= most })
  @Satisfies(agesProblem)
  maxAge!: Chooser<number | null, number>;
  @RecordField(optional(cell.date, ...PERIOD.from.aliases)) from!: CalendarDate | null;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
}

export const LIMITS = defineRecord('limits', LimitEntity);
export const LIMIT_CHOICE = new RowChoice<LimitRow, RecordQuery<LimitEntity>>(LIMITS);

export type LimitRow = RecordRow<LimitEntity>;
export type Limit = Stored<LimitRow>;
export interface LimitView extends RecordView<LimitRow>, RowVersion {}
export type LimitsQuery = Omit<RecordQuery<LimitEntity>, 'minAge' | 'maxAge'> & { age: number };
