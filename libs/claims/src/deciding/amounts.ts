import { type BasisPoints, type Cents, percentOf } from '#kernel';
import type { Amounts } from '../claim';

export interface CostSharing {
  deductibleLeft: Cents;
  copay: Cents;
  slidingFeePercent: BasisPoints;
  withholdPercent: BasisPoints;
}

export const NO_COST_SHARING: CostSharing = { deductibleLeft: 0, copay: 0, slidingFeePercent: 0, withholdPercent: 0 };

/** From allowed to net. Each step takes at most what the steps before it left. */
export function workAmounts(allowed: Cents, covered: Cents, otherPaid: Cents, sharing: CostSharing): Amounts {
  let left = covered;
  const take = (amount: Cents): Cents => {
    const taken = Math.min(amount, left);
    left -= taken;
    return taken;
  };
  const otherCarrier = take(otherPaid);
  const deductible = take(sharing.deductibleLeft);
  const copay = take(sharing.copay + percentOf(left, sharing.slidingFeePercent));
  const withhold = take(percentOf(left, sharing.withholdPercent));
  return { allowed, notCovered: allowed - covered, otherCarrier, deductible, copay, withhold, net: left };
}
