import { type Cents, minus, plus, required } from '#kernel';
import type { Adjustment, RuleSet } from '#rules';
import type { Amounts } from './claim';
import { ceilingReason } from './deciding/draw';
import type { ClaimRow } from './entities/claim-row.entity';

export type AmountStep = 'aboveAllowed' | 'notCovered' | 'otherCarrier' | 'deductible' | 'copay' | 'withhold';

type Adjusted = Omit<Amounts, 'net'> &
  Pick<
    ClaimRow,
    | 'claimNumber'
    | 'status'
    | 'billed'
    | 'notCoveredAdjustment'
    | 'notOwed'
    | 'writtenOff'
    | 'overCeiling'
    | 'fullyWithheld'
  >;

export interface ClaimAdjustment extends Adjustment {
  step: AmountStep;
  /** Given for a part of a step that has a code of its own, or shares that of what other payers paid. */
  because?: 'writtenOff' | 'notOwed' | 'overCeiling' | undefined;
  amount: Cents;
}

/**
 * The steps from billed to net as the 835 reports them, none of them zero. `ruleSet` is the one
 * that the claim names. A reversal gives the negated steps of its claim.
 */
export function adjustmentsOf(claim: Adjusted, ruleSet: RuleSet): ClaimAdjustment[] {
  const codes = ruleSet.content.amounts;
  const steps: ClaimAdjustment[] = [];
  const take = (
    step: AmountStep,
    amount: Cents,
    adjustment: Adjustment | null,
    because?: ClaimAdjustment['because'],
  ): void => {
    if (amount === 0) return;
    const { group, code, remark } = required(adjustment, `an 835 code for claim ${claim.claimNumber}`);
    steps.push({ step, amount, group, code, remark, because });
  };
  if (claim.status === 'denied') {
    take('notCovered', claim.billed, claim.notCoveredAdjustment);
    return steps;
  }
  // The provider must not write off again what earlier payers had it write off. That is the top of the charge.
  const { writtenOff, notOwed, overCeiling } = claim;
  const above = minus(claim.billed, claim.allowed);
  const aboveWrittenOff = Math.abs(writtenOff) < Math.abs(above) ? writtenOff : above;
  const overLimit = minus(minus(claim.notCovered, plus(notOwed, overCeiling)), minus(writtenOff, aboveWrittenOff));
  // X12 does not let the code for "above the rate" take a whole charge.
  take('aboveAllowed', minus(above, aboveWrittenOff), claim.allowed === 0 ? codes.zeroRate : codes.aboveRate);
  take('notCovered', overLimit, claim.notCoveredAdjustment);
  take('otherCarrier', claim.otherCarrier, codes.otherCarrier);
  take('otherCarrier', writtenOff, codes.otherCarrier, 'writtenOff');
  take('notCovered', notOwed, codes.otherCarrier, 'notOwed');
  take('deductible', claim.deductible, codes.deductible);
  take('copay', claim.copay, codes.copay);
  take('withhold', claim.withhold, claim.fullyWithheld ? codes.fullWithhold : codes.withhold);
  if (overCeiling !== 0) take('notCovered', overCeiling, ceilingReason(ruleSet).adjustment, 'overCeiling');
  return steps;
}
