import {
  AMOUNTS,
  type CaseFacts,
  changedValues,
  type Claim,
  decide,
  type DecideOptions,
  isFinalized,
  isLive,
  serviceKey,
  valuesOf,
  versionsSent,
} from '#claims';
import { unique } from '#kernel';
import { codeForAnyFunding, type ReasonRole, type RuleSet } from '#rules';
import type { Proposal, Request } from './request';

/** Works out what a request would make of a claim. It refuses nothing and writes nothing. */
export async function propose(claim: Claim, request: Request, facts: CaseFacts, rules: RuleSet): Promise<Proposal> {
  const reasonFor = (role: ReasonRole) => rules.reasonFor(role, claim.funding).code;
  const again = (changes: Partial<Claim>, options?: DecideOptions) => decideAgain(claim, changes, facts, options);
  switch (request.action) {
    case 'hold':
      return hold(claim, request.reason, facts);
    case 'release':
      if (claim.holdReasons.length === 0) return nothing(claim, 'The claim is not held.');
      return { effect: 'amend', wanted: { ...claim, ...holdsLifted(claim) }, reason: null };
    case 'deny':
      return { effect: 'supersede', wanted: denied(claim, request.reason, rules), reason: request.reason };
    case 'reverse':
      return { effect: 'reverse', wanted: claim, reason: request.reason };
    case 'correct': {
      const { reason, values } = request;
      const changes = {
        ...values,
        ...holdsLifted(claim),
        sentValues: versionsSent(claim),
        deniedByStaff: false,
        adjustmentReason: reason,
      };
      return { effect: 'supersede', wanted: await again(changes), reason };
    }
    case 'refresh':
    case 'reprocess': {
      const wanted = await again({}, { currentRules: request.currentRules });
      return refreshed(claim, wanted, reasonFor(eligibilityChanged(claim, wanted) ? 'eligibility' : 'repricing'));
    }
    case 'payUnderPlan': {
      const reason = reasonFor('chosenPlan');
      const wanted = await again({ plan: request.plan, intentionalNote: request.note ?? '' });
      const settled = sameOutcome(claim, wanted) && claim.reversalReason === null;
      if (!settled) return { effect: 'supersede', wanted, reason };
      return {
        effect: 'amend',
        wanted: { ...withPlanOf(wanted, claim), intentionalNote: wanted.intentionalNote },
        reason: null,
      };
    }
    case 'replace': {
      const reason = reasonFor('replacement');
      const {
        sentLastName,
        sentFirstName,
        sentMiddleName,
        sentBirthDate,
        sentAuthorization,
        payerOrder,
        carrierIndicator,
      } = request.sent;
      const asSent = {
        sentLastName,
        sentFirstName,
        sentMiddleName,
        sentBirthDate,
        sentAuthorization,
        payerOrder,
        carrierIndicator,
      };
      const sentValues = [...versionsSent(claim), valuesOf(request.sent)];
      const wanted = await again({
        ...request.values,
        ...asSent,
        sentValues,
        resentOf: null,
        adjustmentReason: reason,
      });
      return { effect: 'supersede', wanted, reason };
    }
    case 'withdraw': {
      const reason = reasonFor(request.role);
      if (!isLive(claim))
        return { effect: 'amend', wanted: { ...claim, ...holdsLifted(claim), withdrawn: true }, reason };
      return {
        effect: 'reverse',
        wanted: { ...(isFinalized(claim) ? claim : denied(claim, reason, rules)), withdrawn: true },
        reason,
      };
    }
    case 'stateReversal':
      return { effect: 'reverse', wanted: { ...claim, stateStatus: 'rejected' }, reason: reasonFor('stateRejection') };
    case 'notify':
    case 'annotate':
      return { effect: 'amend', wanted: request.fields ? { ...claim, ...request.fields } : claim, reason: null };
  }
}

function decideAgain(
  claim: Claim,
  changes: Partial<Claim>,
  facts: CaseFacts,
  options: DecideOptions = {},
): Promise<Claim> {
  const copy = Object.assign({ ...claim }, changes);
  const sameService = changedValues(claim, copy).length === 0 || serviceKey(copy) === serviceKey(claim);
  return decide(copy, facts, { currentRules: options.currentRules, standing: isLive(claim) && sameService });
}

function nothing(claim: Claim, message: string): Proposal {
  return { effect: 'none', wanted: claim, reason: null, message };
}

function hold(claim: Claim, reason: string | null, { today }: CaseFacts): Proposal {
  if (reason === null) return { effect: 'amend', wanted: claim, reason };
  if (claim.staffHolds?.includes(reason)) return nothing(claim, `The claim is already held with ${reason}.`);
  const holds = {
    holdReasons: unique([...claim.holdReasons, reason]),
    staffHolds: [...(claim.staffHolds ?? []), reason],
  };
  return { effect: 'amend', wanted: { ...claim, ...holds, heldSince: claim.heldSince ?? today }, reason };
}

function holdsLifted({ holdReasons, releasedHolds }: Claim): Partial<Claim> {
  if (holdReasons.length === 0) return {};
  const released = unique([...(releasedHolds ?? []), ...holdReasons.map(codeForAnyFunding)]);
  return { holdReasons: [], staffHolds: null, heldSince: null, releasedHolds: released };
}

function denied(claim: Claim, reason: string | null, rules: RuleSet): Claim {
  return {
    ...claim,
    ...holdsLifted(claim),
    status: 'denied',
    deniedByStaff: true,
    notCoveredReason: reason,
    notCoveredAdjustment: rules.reasons.get(reason ?? '')?.adjustment ?? null,
    coverageEnded: null,
    coveredUnits: 0,
    notCovered: claim.allowed,
    otherCarrier: 0,
    deductible: 0,
    copay: 0,
    withhold: 0,
    net: 0,
  };
}

export function sameOutcome(a: Claim, b: Claim): boolean {
  const sameDecision = a.status === b.status && a.notCoveredReason === b.notCoveredReason;
  return (
    sameDecision && a.board === b.board && a.funding === b.funding && AMOUNTS.every((amount) => a[amount] === b[amount])
  );
}

function samePlan(a: Claim, b: Claim): boolean {
  return (
    a.plan === b.plan && a.groupCode === b.groupCode && a.company === b.company && a.securityCode === b.securityCode
  );
}

function withPlanOf({ plan, groupCode, company, securityCode }: Claim, claim: Claim): Claim {
  return { ...claim, plan, groupCode, company, securityCode };
}

function eligibilityChanged(before: Claim, after: Claim): boolean {
  const sameTerms =
    before.rateId === after.rateId && before.contractId === after.contractId && before.ruleSet === after.ruleSet;
  return before.plan !== after.plan || before.board !== after.board || (before.spanId !== after.spanId && sameTerms);
}

function refreshed(claim: Claim, wanted: Claim, reason: string): Proposal {
  const staysDenied = isFinalized(claim) && claim.status === 'denied' && wanted.status === 'denied';
  if (!staysDenied && !sameOutcome(claim, wanted)) return { effect: 'supersede', wanted, reason };
  const unchanged = staysDenied ? 'The claim stays denied.' : 'The outcome is the same.';
  if (isFinalized(claim)) {
    return samePlan(claim, wanted)
      ? nothing(claim, unchanged)
      : { effect: 'amend', wanted: withPlanOf(wanted, claim), reason: null };
  }
  const sameHandling = String(claim.holdReasons) === String(wanted.holdReasons) && claim.ruleSet === wanted.ruleSet;
  const sameUse =
    claim.coveredUnits === wanted.coveredUnits && claim.authorizationNumber === wanted.authorizationNumber;
  return samePlan(claim, wanted) && sameHandling && sameUse
    ? nothing(claim, unchanged)
    : { effect: 'amend', wanted, reason: null };
}
