import { isDeepStrictEqual } from 'node:util';
import { AMOUNTS, type Claim, drawsOf, isFinalized, isLive, revised, sameDraws } from '#claims';
import type { RuleSet } from '#rules';
import { nothing, type Proposal } from './request';

/** The outcome is the status, reason, board, funding, amounts and draws. */
export function sameOutcome({ result: a }: Claim, { result: b }: Claim): boolean {
  const sameDecision = a.status === b.status && a.notCoveredReason === b.notCoveredReason;
  const sameMoney = AMOUNTS.every((amount) => a[amount] === b[amount]) && sameDraws(drawsOf(a), drawsOf(b));
  return sameDecision && a.board === b.board && a.funding === b.funding && sameMoney;
}

function samePlan({ result: a }: Claim, { result: b }: Claim): boolean {
  return (
    a.plan === b.plan && a.groupCode === b.groupCode && a.company === b.company && a.securityCode === b.securityCode
  );
}

export function withPlanOf({ result: { plan, groupCode, company, securityCode } }: Claim, claim: Claim): Claim {
  return revised(claim, { result: { plan, groupCode, company, securityCode } });
}

/** Spans get new versions often. A new one is the cause unless a rule, or the contract or rate alone, changed too. */
export function eligibilityChanged({ result: before }: Claim, { result: after }: Claim): boolean {
  if (before.plan !== after.plan || before.board !== after.board) return true;
  // Another panel brings another contract and its rate together.
  const oneTermChanged = (before.contractId === after.contractId) !== (before.rateId === after.rateId);
  return before.spanId !== after.spanId && before.ruleSet === after.ruleSet && !oneTermChanged;
}

/**
 * A claim that the state did not pay needs a split even with the same outcome: the split pays the provider, and goes
 * to the state again unless that has since paid after all.
 */
export function sentAgain(claim: Claim, wanted: Claim, rules: RuleSet): Proposal | undefined {
  const { stateStatus, reversalReason } = claim.handling;
  const unpaid = isLive(claim)
    ? stateStatus === 'rejected' || stateStatus === 'takenBack'
    : rules.roleOf(reversalReason) === 'stateRejection';
  if (!unpaid || !sameOutcome(claim, wanted)) return undefined;
  const reason = rules.reasonFor('stateRejection', claim.result.funding).code;
  return { effect: 'supersede', wanted, reason, paidByState: stateStatus === 'paid' };
}

/** What a claim that was decided again with the same values needs: a new outcome, a touch-up or nothing. */
export function refreshed(claim: Claim, wanted: Claim, reason: string): Proposal {
  const staysDenied = isFinalized(claim) && claim.result.status === 'denied' && wanted.result.status === 'denied';
  if (!staysDenied && !sameOutcome(claim, wanted)) return { effect: 'supersede', wanted, reason };
  const unchanged = staysDenied ? 'The claim stays denied.' : 'The outcome is the same.';
  if (isFinalized(claim)) {
    return samePlan(claim, wanted)
      ? nothing(claim, unchanged)
      : { effect: 'amend', wanted: withPlanOf(wanted, claim), reason: null };
  }
  const sameHandling =
    String(claim.handling.holdReasons) === String(wanted.handling.holdReasons) &&
    claim.result.ruleSet === wanted.result.ruleSet;
  const sameUse =
    claim.result.coveredUnits === wanted.result.coveredUnits &&
    claim.result.writtenOff === wanted.result.writtenOff &&
    claim.result.ledgerReference === wanted.result.ledgerReference &&
    claim.result.pricing?.named === wanted.result.pricing?.named &&
    claim.result.authorizationNumber === wanted.result.authorizationNumber &&
    isDeepStrictEqual(claim.result.paidDays, wanted.result.paidDays);
  return samePlan(claim, wanted) && sameHandling && sameUse
    ? nothing(claim, unchanged)
    : { effect: 'amend', wanted, reason: null };
}
