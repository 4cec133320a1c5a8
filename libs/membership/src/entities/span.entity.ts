import { Entity } from 'typeorm';
import { type BasisPoints, type CalendarDate, type Cents, formatMoney, formatPercent } from '#kernel';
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
  Satisfies,
  type Stored,
} from '#reference';
import { cell, column, optional } from '#tabular';
import { householdCell } from './fee-scale.entity';

function householdProblem({ income, household }: { income: Cents | null; household: number | null }) {
  return income !== null && household === null ? 'It is empty, and an income needs it to find the fee.' : undefined;
}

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
  /** Null only where there is an income, and the fee is left to the board's scale. */
  @RecordField(optional(cell.percent), {
    example: '25',
    description: "Without one, the fee scale's for the income, or else 0",
  })
  slidingFeePercent!: BasisPoints | null;
  @RecordField(optional(cell.price), { example: '31000', description: "The household's, as the fee scale counts it" })
  income!: Cents | null;
  @RecordField(optional(householdCell), { description: 'How many people' })
  @Satisfies(householdProblem)
  household!: number | null;
  @RecordField(optional(cell.price), {
    example: '40',
    description: 'The most that the client owes in a calendar month',
  })
  monthlyCap!: Cents | null;
}

export const ELIGIBILITY = defineRecord('eligibility', SpanEntity, { table: 'spans' });

export type SpanRow = RecordRow<SpanEntity>;
export type Span = Stored<SpanRow>;
export interface SpanView extends Omit<RecordView<SpanRow>, 'slidingFeePercent'>, RowVersion {
  /** Empty where the fee is left to the board's scale. */
  slidingFeePercent: string;
}

export function spanView(span: RecordView<SpanRow & RowVersion>): SpanView {
  return { ...span, slidingFeePercent: span.slidingFeePercent ?? '' };
}

/** What the client pays under a span, as the fields of another that follows it. */
export function feeFieldsOf({ slidingFeePercent, income, household, monthlyCap }: SpanRow) {
  return {
    slidingFeePercent: slidingFeePercent === null ? null : `${formatPercent(slidingFeePercent)}%`,
    income: income === null ? null : formatMoney(income),
    household,
    monthlyCap: monthlyCap === null ? null : formatMoney(monthlyCap),
  };
}
