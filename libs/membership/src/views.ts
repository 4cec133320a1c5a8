import type { RowVersion } from '#reference';
import { formatMoney, formatPercent } from '#kernel';
import type { Member, Plan } from './records';
import type { SpanRow } from './tables';

export interface PlanView extends Omit<Plan, 'copay' | 'deductible'> {
  copay: string;
  deductible: string;
}

export interface SpanView extends Omit<SpanRow, 'slidingFeePercent'>, RowVersion {
  slidingFeePercent: string;
}

export interface MemberSummary extends Pick<
  Member,
  'uci' | 'lastName' | 'firstName' | 'middleName' | 'birthDate' | 'sex' | 'pseudo'
> {
  /** The plan that covers the member today, if it is one that the caller may see. */
  plan: string | null;
}

/** The SSN is masked. */
export interface MemberView extends Member {
  /** Those in force that the caller may see, oldest first. */
  spans: SpanView[];
}

export interface LikelyDuplicates {
  matches: MemberSummary[];
  /** A member outside the caller's board has the same name and birth date, or the same SSN. */
  atAnotherBoard: boolean;
}

export function planView(plan: Plan): PlanView {
  return { ...plan, copay: formatMoney(plan.copay), deductible: formatMoney(plan.deductible) };
}

export function spanView(span: SpanRow & RowVersion): SpanView {
  return { ...span, slidingFeePercent: formatPercent(span.slidingFeePercent) };
}
