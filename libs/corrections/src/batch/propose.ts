import {
  billsNothingNew,
  type DecisionContext,
  type Claim,
  decide,
  type DecideOptions,
  isFinalized,
  isLive,
  valuesOf,
  versionsSent,
} from '#claims';
import { unique } from '#kernel';
import { codeForAnyFunding, type ReasonRole, type RuleSet } from '#rules';
import { eligibilityChanged, refreshed, sameOutcome, withPlanOf } from './compare';
import { nothing, type Proposal, type CorrectionRequest } from './request';

/** Works out what a request would make of a claim. It refuses nothing and writes nothing. */
export async function propose(
  claim: Claim,
  request: CorrectionRequest,
  facts: DecisionContext,
  rules: RuleSet,
): Promise<Proposal> {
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
      const sentValues = [...versionsSent(claim), valuesOf(request.sent)];
      const wanted = await again({
        ...request.values,
        ...headingOf(request.sent),
        sentValues,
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
  facts: DecisionContext,
  options: DecideOptions = {},
): Promise<Claim> {
  const copy = Object.assign({ ...claim }, changes);
  return decide(copy, facts, { ...options, standing: isLive(claim) && billsNothingNew(claim, copy) });
}

/** What a replacement says anew about the whole submission. */
function headingOf(sent: Claim): Partial<Claim> {
  return {
    sentLastName: sent.sentLastName,
    sentFirstName: sent.sentFirstName,
    sentMiddleName: sent.sentMiddleName,
    sentBirthDate: sent.sentBirthDate,
    sentAuthorization: sent.sentAuthorization,
    payerOrder: sent.payerOrder,
    carrierIndicator: sent.carrierIndicator,
  };
}

function hold(claim: Claim, reason: string | null, { today }: DecisionContext): Proposal {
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
