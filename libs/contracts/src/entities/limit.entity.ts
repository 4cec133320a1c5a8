import { Entity } from 'typeorm';
import { type CalendarDate, ONE_UNIT, type Units } from '#kernel';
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
import { cell, column, optional, withDefault } from '#tabular';
import { boardCell, type Funding, fundingCell, procedureOrSetCell, SOURCE } from './shared-cells';

const age = optional(cell.wholeNumber(0, 150));
const period = column(
  cell.oneOf(['day', 'week', 'month', 'year', 'calendar_year', 'lifetime'], {
    daily: 'day',
    weekly: 'week',
    monthly: 'month',
    yearly: 'year',
    'calendar year': 'calendar_year',
  }),
);
const measure = withDefault(cell.oneOf(['units', 'minutes', 'dollars', 'days', 'admissions']), 'units');
const per = withDefault(cell.oneOf(['member', 'provider', 'practitioner']), 'member');
const beyond = withDefault(cell.oneOf(['deny', 'hold', 'authorize']), 'deny');
const modifiers = withDefault(cell.listOf(cell.modifier), []);

/** `units` is in thousandths whatever it measures. */
export const THOUSANDTHS_A_CENT = 10;

function quantityProblem({ units, measure }: { units: Units; measure: string }): string | undefined {
  if (measure === 'dollars') return units % THOUSANDTHS_A_CENT === 0 ? undefined : 'It has a fraction of a cent.';
  return measure === 'units' || units % ONE_UNIT === 0 ? undefined : `It must be a whole number of ${measure}.`;
}

function agesProblem({ minAge, maxAge }: Record<'minAge' | 'maxAge', number | null>): string | undefined {
  return (maxAge ?? Infinity) < (minAge ?? 0) ? 'It is less than min_age.' : undefined;
}

/** Limits that differ in whom or what they count all apply side by side. */
@Entity('limits')
export class LimitEntity extends DatedColumns {
  // The catalog finds a procedure's limits, since a set may stand for it.
  @RecordField(column(procedureOrSetCell), { separates: true }) procedure!: string;
  @RecordField(period, { separates: true }) period!: 'day' | 'week' | 'month' | 'year' | 'calendar_year' | 'lifetime';
  @RecordField(column(cell.units), { example: '416' }) @Satisfies(quantityProblem) units!: Units;
  @ChooserField(optional(fundingCell)) funding!: Chooser<Funding | null, Funding>;
  @ChooserField(optional(boardCell)) board!: Chooser<string | null, string>;
  @ChooserField(age, { fits: (least, years: number) => years >= least }) minAge!: Chooser<number | null, number>;
  @ChooserField(age, { fits: (most, years: number) => years <= most })
  @Satisfies(agesProblem)
  maxAge!: Chooser<number | null, number>;
  @RecordField(optional(cell.date, ...PERIOD.from.aliases)) from!: CalendarDate | null;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  @RecordField(measure, { separates: true, description: 'What `units` counts' })
  measure!: 'units' | 'minutes' | 'dollars' | 'days' | 'admissions';
  @RecordField(per, { separates: true }) per!: 'member' | 'provider' | 'practitioner';
  @RecordField<string[]>(modifiers, { separates: true, description: 'Only lines with all of these' })
  modifiers!: string[];
  @RecordField(beyond, { description: 'What becomes of a service past the limit' })
  beyond!: 'deny' | 'hold' | 'authorize';
  @RecordField(SOURCE, { separates: true }) source!: 'ncci' | 'mue' | null;
}

export const LIMITS = defineRecord('limits', LimitEntity);
export const LIMIT_CHOICE = new RowChoice<LimitRow, RecordQuery<LimitEntity>>(LIMITS);

export type LimitRow = RecordRow<LimitEntity>;
export type Limit = Stored<LimitRow>;
export interface LimitView extends RecordView<LimitRow>, RowVersion {}
export type LimitsQuery = Omit<RecordQuery<LimitEntity>, 'minAge' | 'maxAge'> & { procedure: string; age: number };
