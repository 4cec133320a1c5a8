import type { Board } from '#contracts';
import { type BasisPoints, benefitYear, type Cents, least, leftOf, minus, NO_CENTS, percentOf, plus } from '#kernel';
import { type ClientFee, clientFeeOn, planTermsOn } from '#membership';
import type { Amounts, Claim } from '../claim';
import type { OtherCoverage } from '../other-payers';
import type { Pricing } from '../pricing';
import type { Coverage } from './coverage';
import type { Funded } from './funding';
import type { Priced } from './price';
import type { BenefitUsage } from './usage';

export interface CostSharing {
  deductibleLeft: Cents;
  copay: Cents;
  slidingFeePercent: BasisPoints;
  /** What the client may still owe this month. Null where there is no cap. */
  capLeft: Cents | null;
  /** Null where the client's share is waived. */
  fee: ClientFee | null;
  withholdPercent: BasisPoints;
}

export const NO_COST_SHARING: CostSharing = {
  deductibleLeft: NO_CENTS,
  copay: NO_CENTS,
  slidingFeePercent: 0,
  capLeft: null,
  fee: null,
  withholdPercent: 0,
};

/** What the member and the provider bear. A deductible counts for each plan and benefit year, and a copay once for a stay. */
export function costSharing(
  claim: Claim,
  { yearStarts }: Board,
  { plan, span }: Coverage,
  priced: Pick<Priced, 'contract' | 'waivesCostSharing' | 'waivesClientShare'>,
  usage: BenefitUsage,
): CostSharing {
  if (priced.waivesCostSharing) return NO_COST_SHARING;
  const withholdPercent = priced.contract?.withholdPercent ?? 0;
  if (priced.waivesClientShare) return { ...NO_COST_SHARING, withholdPercent };
  const { uci, serviceDate } = claim.service;
  const fee = clientFeeOn(plan, span, serviceDate);
  const year = benefitYear(serviceDate, yearStarts);
  const sameYear = (date: string) => benefitYear(date, yearStarts) === year;
  const { copay, deductible } = planTermsOn(plan, serviceDate);
  return {
    deductibleLeft: plan && deductible ? leftOf(deductible, usage.deductiblePaid(uci, plan.plan, sameYear)) : NO_CENTS,
    copay: plan && copay && !usage.copays.isTaken(claim, plan.plan) ? copay : NO_CENTS,
    slidingFeePercent: fee.percent,
    capLeft: fee.monthlyCap === null ? null : leftOf(fee.monthlyCap, usage.prices.owedInMonth(uci, serviceDate)),
    fee,
    withholdPercent,
  };
}

export type WorkedAmounts = Amounts & Pick<Claim['result'], 'notOwed' | 'writtenOff'>;

/** From allowed to net. Each step takes at most what the steps before it left. */
export function workAmounts(
  { billed, allowed, covered }: Record<'billed' | 'allowed' | 'covered', Cents>,
  others: Pick<OtherCoverage, 'paid' | 'owed' | 'settled'>,
  sharing: CostSharing,
): WorkedAmounts {
  let left = covered;
  const take = (amount: Cents): Cents => {
    const taken = least(amount, left);
    left = minus(left, taken);
    return taken;
  };
  const otherCarrier = take(others.paid);
  const notOwed = take(leftOf(left, others.owed ?? left));
  const capLeft = sharing.capLeft ?? left;
  const deductible = take(least(sharing.deductibleLeft, capLeft));
  const copay = take(
    least(plus(sharing.copay, percentOf(left, sharing.slidingFeePercent)), minus(capLeft, deductible)),
  );
  const withhold = take(percentOf(left, sharing.withholdPercent));
  const writtenOff = least(leftOf(others.settled, plus(otherCarrier, notOwed)), minus(billed, covered));
  const notCovered = plus(minus(allowed, covered), notOwed);
  return { allowed, notCovered, otherCarrier, deductible, copay, withhold, net: left, notOwed, writtenOff };
}

/** What the claim keeps of how it was funded, priced and shared. */
export function pricingKept(
  { notMedicaid }: Funded,
  { pricing }: Priced,
  { fee, capLeft }: CostSharing,
  { deductible, copay }: Amounts,
): Pricing | null {
  const fromScale = fee !== null && fee.source !== 'span';
  if (notMedicaid === null && !fromScale && capLeft === null) return pricing;
  const amount = fee?.monthlyCap ?? null;
  return {
    ...pricing,
    ...(notMedicaid !== null && { notMedicaid }),
    ...(fromScale && { fee: { percent: fee.percent, source: fee.source } }),
    ...(amount !== null && { monthlyCap: { amount, reached: plus(deductible, copay) === capLeft } }),
  };
}
