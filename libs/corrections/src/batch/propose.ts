import {
  billsNothingNew,
  type DecisionContext,
  type Claim,
  type ClaimRevision,
  decide,
  type DecideOptions,
  isFinalized,
  isLive,
  revised,
  valuesOf,
  versionsSent,
} from '#claims';
import { NO_CENTS, NO_UNITS, unique } from '#kernel';
import { codeForAnyFunding, type ReasonRole, type RuleSet } from '#rules';
import { eligibilityChanged, refreshed, sameOutcome, withPlanOf } from './compare';
import { nothing, type Proposal, type CorrectionRequest } from './request';

const WITHDRAWN: ClaimRevision = { handling: { withdrawn: true } };

/** Works out what a request would make of a claim. It refuses nothing and writes nothing. */
export async function propose(
  claim: Claim,
  request: CorrectionRequest,
  context: DecisionContext,
  rules: RuleSet,
): Promise<Proposal> {
  const reasonFor = (role: ReasonRole) => rules.reasonFor(role, claim.result.funding).code;
  const again = (changed: Claim, options?: DecideOptions) =>
    decide(changed, context, { ...options, standing: isLive(claim) && billsNothingNew(claim, changed) });
  switch (request.action) {
    case 'hold':
      return hold(claim, request.reason, context);
    case 'release':
      if (claim.handling.holdReasons.length === 0) return nothing(claim, 'The claim is not held.');
      return { effect: 'amend', wanted: revised(claim, holdsLifted(claim)), reason: null };
    case 'deny':
      return { effect: 'supersede', wanted: denied(claim, request.reason, rules), reason: request.reason };
    case 'reverse':
      return { effect: 'reverse', wanted: claim, reason: request.reason };
    case 'correct': {
      const { reason, values } = request;
      const changed = revised(claim, holdsLifted(claim), {
        origin: { sentValues: versionsSent(claim) },
        service: values,
        staff: { deniedByStaff: false },
        handling: { adjustmentReason: reason },
      });
      return { effect: 'supersede', wanted: await again(changed), reason };
    }
    case 'refresh':
    case 'reprocess': {
      const wanted = await again(claim, { currentRules: request.currentRules });
      return refreshed(claim, wanted, reasonFor(eligibilityChanged(claim, wanted) ? 'eligibility' : 'repricing'));
    }
    case 'payUnderPlan': {
      const reason = reasonFor('chosenPlan');
      const staff = { intentionalNote: request.note ?? '' };
      const wanted = await again(revised(claim, { result: { plan: request.plan }, staff }));
      const settled = sameOutcome(claim, wanted) && claim.handling.reversalReason === null;
      if (!settled) return { effect: 'supersede', wanted, reason };
      return {
        effect: 'amend',
        wanted: revised(withPlanOf(wanted, claim), { staff }),
        reason: null,
      };
    }
    case 'replace': {
      const reason = reasonFor('replacement');
      const sentValues = [...versionsSent(claim), valuesOf(request.sent.service)];
      const wanted = await again(
        revised(claim, {
          origin: { ...headingOf(request.sent), sentValues },
          service: request.values,
          handling: { adjustmentReason: reason },
        }),
      );
      return { effect: 'supersede', wanted, reason };
    }
    case 'withdraw': {
      const reason = reasonFor(request.role);
      if (!isLive(claim)) return { effect: 'amend', wanted: revised(claim, holdsLifted(claim), WITHDRAWN), reason };
      return {
        effect: 'reverse',
        wanted: revised(isFinalized(claim) ? claim : denied(claim, reason, rules), WITHDRAWN),
        reason,
      };
    }
    case 'stateReversal':
      return {
        effect: 'reverse',
        wanted: revised(claim, { handling: { stateStatus: 'rejected' } }),
        reason: reasonFor('stateRejection'),
      };
    case 'notify':
    case 'annotate':
      return { effect: 'amend', wanted: request.revision ? revised(claim, request.revision) : claim, reason: null };
  }
}

/** What a replacement says anew about the whole submission. */
function headingOf({ origin: sent }: Claim): Partial<Claim['origin']> {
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
  if (claim.staff.staffHolds?.includes(reason)) return nothing(claim, `The claim is already held with ${reason}.`);
  const { holdReasons, heldSince } = claim.handling;
  const wanted = revised(claim, {
    staff: { staffHolds: [...(claim.staff.staffHolds ?? []), reason] },
    handling: { holdReasons: unique([...holdReasons, reason]), heldSince: heldSince ?? today },
  });
  return { effect: 'amend', wanted, reason };
}

function holdsLifted({ staff, handling: { holdReasons } }: Claim): ClaimRevision {
  if (holdReasons.length === 0) return {};
  const releasedHolds = unique([...(staff.releasedHolds ?? []), ...holdReasons.map(codeForAnyFunding)]);
  return { staff: { staffHolds: null, releasedHolds }, handling: { holdReasons: [], heldSince: null } };
}

function denied(claim: Claim, reason: string | null, rules: RuleSet): Claim {
  return revised(claim, holdsLifted(claim), {
    staff: { deniedByStaff: true },
    result: {
      status: 'denied',
      notCoveredReason: reason,
      notCoveredAdjustment: rules.reasons.get(reason ?? '')?.adjustment ?? null,
      coverageEnded: null,
      coveredUnits: NO_UNITS,
      notCovered: claim.result.allowed,
      otherCarrier: NO_CENTS,
      deductible: NO_CENTS,
      copay: NO_CENTS,
      withhold: NO_CENTS,
      net: NO_CENTS,
    },
  });
}
