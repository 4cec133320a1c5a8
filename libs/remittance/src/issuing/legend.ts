import type { AmountStep, ClaimAdjustment } from '#claims';
import { getOrAdd } from '#kernel';
import type { RuleSet } from '#rules';
import { type Legend, legendKey } from '../adjustment-codes';
import type { RemittedClaim } from './remittance-line';

const STEP_WORDS: Record<AmountStep, string> = {
  aboveAllowed: 'Above the contract rate',
  notCovered: 'Not covered',
  otherCarrier: 'Paid by another payer',
  deductible: "Member's deductible",
  copay: "Member's copay or sliding fee",
  withhold: 'Withheld under the contract',
};

const SHARED_CODE_WORDS = {
  writtenOff: 'Settled by another payer',
  notOwed: 'More than another payer left the client owing',
  overCeiling: "Over the contract's ceiling",
};

/** Collects what the adjustment codes of one 835 stand for. Several reasons may share a code. */
export class LegendBuilder {
  private readonly meanings = new Map<string, Set<string>>();

  add({ step, because, code, remark }: ClaimAdjustment, claim: RemittedClaim, ruleSet: RuleSet): void {
    const reason = step === 'notCovered' ? ruleSet.reasons.get(claim.notCoveredReason ?? '') : undefined;
    const key = legendKey(code, remark);
    getOrAdd(this.meanings, key, () => new Set()).add(
      because ? SHARED_CODE_WORDS[because] : (reason?.meaning ?? STEP_WORDS[step]),
    );
  }

  build(): Legend {
    return Object.fromEntries([...this.meanings].map(([key, meanings]) => [key, [...meanings].sort().join(', or ')]));
  }
}
