import { type Cents, minus, required } from '#kernel';
import type { Adjustment, RuleSet } from '#rules';
import type { Amounts } from './claim';
import type { ClaimRow } from './entities/claim-row.entity';

export type AmountStep = 'aboveAllowed' | 'notCovered' | 'otherCarrier' | 'deductible' | 'copay' | 'withhold';

type Adjusted = Omit<Amounts, 'net'> &
  Pick<ClaimRow, 'claimNumber' | 'status' | 'billed' | 'notCoveredAdjustment' | 'fullyWithheld'>;

export interface ClaimAdjustment extends Adjustment {
  step: AmountStep;
  amount: Cents;
}

/**
 * The steps from billed to net as the 835 reports them, none of them zero. `ruleSet` is the one
 * that the claim names. A reversal gives the negated steps of its claim.
 */
export function adjustmentsOf(claim: Adjusted, ruleSet: RuleSet): ClaimAdjustment[] {
  const codes = ruleSet.content.amounts;
  const steps: ClaimAdjustment[] = [];
  const take = (step: AmountStep, amount: Cents, adjustment: Adjustment | null): void => {
    if (amount === 0) return;
    const { group, code, remark } = required(adjustment, `an 835 code for claim ${claim.claimNumber}`);
    steps.push({ step, amount, group, code, remark });
  };
  if (claim.status === 'denied') {
    take('notCovered', claim.billed, claim.notCoveredAdjustment);
    return steps;
  }
  // X12 does not let the code for "above the rate" take a whole charge.
  take('aboveAllowed', minus(claim.billed, claim.allowed), claim.allowed === 0 ? codes.zeroRate : codes.aboveRate);
  take('notCovered', claim.notCovered, claim.notCoveredAdjustment);
  take('otherCarrier', claim.otherCarrier, codes.otherCarrier);
  take('deductible', claim.deductible, codes.deductible);
  take('copay', claim.copay, codes.copay);
  take('withhold', claim.withhold, claim.fullyWithheld ? codes.fullWithhold : codes.withhold);
  return steps;
}
