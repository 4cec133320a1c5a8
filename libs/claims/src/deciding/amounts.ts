import type { Board, Contract } from '#contracts';
import { type BasisPoints, benefitYear, type Cents, least, leftOf, minus, NO_CENTS, percentOf, plus } from '#kernel';
import type { Amounts, Claim } from '../claim';
import type { OtherCoverage } from '../other-payers';
import type { Coverage } from './coverage';
import type { BenefitUsage } from './usage';

export interface CostSharing {
  deductibleLeft: Cents;
  copay: Cents;
  slidingFeePercent: BasisPoints;
  withholdPercent: BasisPoints;
}

export const NO_COST_SHARING: CostSharing = {
  deductibleLeft: NO_CENTS,
  copay: NO_CENTS,
  slidingFeePercent: 0,
  withholdPercent: 0,
};

/** What the member and the provider bear. A deductible counts for each plan and benefit year, and a copay once for a stay. */
export function costSharing(
  claim: Claim,
  { yearStarts }: Board,
  { plan, span }: Coverage,
  contract: Contract | undefined,
  usage: BenefitUsage,
): CostSharing {
  const { uci, serviceDate } = claim.service;
  const year = benefitYear(serviceDate, yearStarts);
  const sameYear = (date: string) => benefitYear(date, yearStarts) === year;
  return {
    deductibleLeft: plan?.deductible
      ? leftOf(plan.deductible, usage.deductiblePaid(uci, plan.plan, sameYear))
      : NO_CENTS,
    copay: plan?.copay && !usage.copays.isTaken(claim, plan.plan) ? plan.copay : NO_CENTS,
    slidingFeePercent: span?.slidingFeePercent ?? 0,
    withholdPercent: contract?.withholdPercent ?? 0,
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
  const deductible = take(sharing.deductibleLeft);
  const copay = take(plus(sharing.copay, percentOf(left, sharing.slidingFeePercent)));
  const withhold = take(percentOf(left, sharing.withholdPercent));
  const writtenOff = least(leftOf(others.settled, plus(otherCarrier, notOwed)), minus(billed, covered));
  const notCovered = plus(minus(allowed, covered), notOwed);
  return { allowed, notCovered, otherCarrier, deductible, copay, withhold, net: left, notOwed, writtenOff };
}
