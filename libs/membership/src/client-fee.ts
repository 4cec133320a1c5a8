import { type BasisPoints, type CalendarDate, type Cents, HUNDRED_PERCENT } from '#kernel';
import { coversDay } from '#reference';
import type { FeeBandRow } from './entities/fee-scale.entity';
import type { Plan } from './entities/plan.entity';
import type { SpanRow } from './entities/span.entity';

export interface ClientFee {
  percent: BasisPoints;
  /** The most that the client owes in a calendar month. */
  monthlyCap: Cents | null;
  /** Where the percent comes from. */
  source: 'span' | 'scale' | 'aboveScale' | 'noScale';
}

const NO_FEE: ClientFee = { percent: 0, monthlyCap: null, source: 'span' };

/** The sliding fee and monthly cap on a day. What the span gives comes before what its income finds on the board's scale. */
export function clientFeeOn(plan: Plan | undefined, span: SpanRow | undefined, date: CalendarDate): ClientFee {
  if (!span || (span.slidingFeePercent === 0 && !mayBeCapped(span))) return NO_FEE;
  const { income, household, slidingFeePercent } = span;
  const bands = plan && household !== null ? bandsFor(plan.feeScale, household, date) : [];
  const band = income === null ? undefined : bands.find(({ incomeUpTo }) => income <= incomeUpTo);
  const monthlyCap = span.monthlyCap ?? band?.monthlyCap ?? null;
  if (slidingFeePercent !== null) return { percent: slidingFeePercent, monthlyCap, source: 'span' };
  if (band) return { percent: band.percent, monthlyCap, source: 'scale' };
  // Nobody pays less for earning more than the scale goes up to.
  if (bands.length > 0) return { percent: HUNDRED_PERCENT, monthlyCap, source: 'aboveScale' };
  return { percent: 0, monthlyCap, source: 'noScale' };
}

export function mayBeCapped({ monthlyCap, income }: SpanRow): boolean {
  return monthlyCap !== null || income !== null;
}

/** Those for the household's size, else for the next larger, else for the largest. */
function bandsFor(scale: readonly FeeBandRow[], household: number, date: CalendarDate): FeeBandRow[] {
  const bands = scale.filter((band) => coversDay(band, date));
  const size = (bands.find((band) => band.household >= household) ?? bands.at(-1))?.household;
  return bands.filter((band) => band.household === size);
}
