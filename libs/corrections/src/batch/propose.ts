import {
  type Claim,
  type ClaimRevision,
  closedByStaffFor,
  composed,
  type DecideOptions,
  type DecisionContext,
  isDeniedAsDuplicate,
  isFinalized,
  isLive,
  paysNothing,
  revised,
} from '#claims';
import { unique } from '#kernel';
import { codeForAnyFunding, type ReasonRole, type RuleSet } from '#rules';
import { eligibilityChanged, refreshed, sameOutcome, sentAgain, withPlanOf } from './compare';
import { NO_HOLDS, released, withStaffHolds } from './holds';
import { payAsBefore, redecideInParts } from './redecide';
import { type CorrectionRequest, nothing, type Proposal } from './request';

const NO_DENIAL: ClaimRevision = { staff: { deniedByStaff: false } };

/** Works out what a request would make of a claim. It refuses nothing and writes nothing. */
export async function propose(
  claim: Claim,
  request: CorrectionRequest,
  context: DecisionContext,
  rules: RuleSet,
): Promise<Proposal> {
  const reasonFor = (role: ReasonRole) => rules.reasonFor(role, claim.result.funding).code;
  const renewRules = 'role' in request && request.role === 'replacement';
  const again = (changed: Claim, options?: DecideOptions) =>
    redecideInParts(claim, changed, context, { ...options, renewRules });
  const linked = 'linked' in request && request.linked;
  const moved: ClaimRevision = linked ? { handling: { reenteredAs: linked.claimNumber } } : {};
  switch (request.action) {
    case 'hold':
      return hold(claim, request.reason, context);
    case 'release':
      if (claim.handling.holdReasons.length === 0) return nothing(claim, 'The claim is not held.');
      return { effect: 'amend', wanted: released(claim), reason: null };
    case 'deny': {
      const wanted = revised(denied(claim, request.reason, rules), moved, { staff: { foldedInto: null } });
      return { effect: 'supersede', wanted, reason: request.reason };
    }
    case 'reverse':
      return { effect: 'reverse', wanted: revised(claim, moved), reason: request.reason };
    case 'reenter':
      return { effect: 'amend', wanted: revised(claim, moved), reason: request.reason };
    case 'correct':
    case 'replace': {
      const reason = request.action === 'correct' ? request.reason : reasonFor(request.role);
      const revived = request.action === 'correct' && claim.staff.deniedByStaff;
      const decided = await again(revised(request.changed, { handling: { adjustmentReason: reason } }), { revived });
      return { effect: 'supersede', ...decided, reason };
    }
    case 'refresh':
    case 'reprocess': {
      const mayLapse = claim.staff.deniedByStaff && isDeniedAsDuplicate(claim, rules) && repeatsAnother(claim);
      const decided = await again(mayLapse ? revised(claim, NO_DENIAL) : claim, request);
      const staysWhole = decided.cutOff.length > 0 && isFinalized(claim) && payAsBefore(claim, decided);
      const { wanted, cutOff } = staysWhole ? { wanted: withPlanOf(decided.wanted, claim), cutOff: [] } : decided;
      if (mayLapse && (wanted.result.status === 'denied' || wanted.result.suspectOf !== null))
        return nothing(claim, 'The claim stays denied.');
      const moved = [wanted, ...cutOff].some((part) => eligibilityChanged(claim, part));
      const reason = reasonFor(request.role ?? (moved ? 'eligibility' : 'repricing'));
      const questioned = request.role && isFinalized(claim) && wanted.handling.holdReasons.length > 0;
      if (cutOff.length > 0 || questioned) return { effect: 'supersede', wanted, cutOff, reason };
      return (request.action === 'refresh' && sentAgain(claim, wanted, rules)) || refreshed(claim, wanted, reason);
    }
    case 'reinstate': {
      const line = revised(composed(claim), NO_DENIAL);
      // Staff who called it a duplicate have now said that it is none. Any other hold is still theirs to look at.
      const reason = closedByStaffFor(claim, rules);
      const lifted = reason !== null && rules.roleOf(reason) === 'duplicate' ? [codeForAnyFunding(reason)] : [];
      const releasedHolds = unique([...(line.staff.releasedHolds ?? []), ...lifted]);
      const decided = await again(revised(line, { staff: { releasedHolds } }), { revived: true });
      return { effect: 'supersede', ...decided, reason: null };
    }
    case 'payUnderPlan': {
      const staff = { intentionalNote: request.note ?? '' };
      const { wanted, cutOff } = await again(revised(claim, { result: { plan: request.plan }, staff }));
      const settled = cutOff.length === 0 && sameOutcome(claim, wanted) && claim.handling.reversalReason === null;
      if (!settled) return { effect: 'supersede', wanted, cutOff, reason: reasonFor('chosenPlan') };
      return { effect: 'amend', wanted: revised(withPlanOf(wanted, claim), { staff }), reason: null };
    }
    case 'withdraw': {
      const reason = reasonFor(request.role);
      const withdrawn = { handling: { withdrawn: true, withdrawnAt: request.madeAt } };
      const takenBack = isLive(claim) && !isFinalized(claim) ? denied(claim, reason, rules) : claim;
      return {
        effect: isLive(claim) ? 'reverse' : 'amend',
        wanted: revised(takenBack, NO_HOLDS, withdrawn, moved),
        reason,
      };
    }
    case 'stateReversal': {
      const wanted = revised(claim, { handling: { stateStatus: 'rejected' } });
      return { effect: 'reverse', wanted, reason: reasonFor('stateRejection') };
    }
    case 'notify':
    case 'annotate':
      return { effect: 'amend', wanted: request.revision ? revised(claim, request.revision) : claim, reason: null };
  }
}

/** Staff's denial as a duplicate lasts as long as its cause too, where the rules knew the other claim. */
function repeatsAnother({ result }: Claim): boolean {
  return (result.suspectOf ?? result.duplicateOf ?? result.resentOf) !== null;
}

function hold(claim: Claim, reason: string | null, { today }: DecisionContext): Proposal {
  if (reason === null) return { effect: 'amend', wanted: claim, reason };
  if (claim.staff.staffHolds?.includes(reason)) return nothing(claim, `The claim is already held with ${reason}.`);
  const { holdReasons, heldSince } = claim.handling;
  const handling = { holdReasons: unique([...holdReasons, reason]), heldSince: heldSince ?? today };
  return { effect: 'amend', wanted: revised(withStaffHolds(claim, [reason]), { handling }), reason };
}

function denied(claim: Claim, reason: string | null, rules: RuleSet): Claim {
  return revised(claim, NO_HOLDS, {
    staff: { deniedByStaff: true },
    result: {
      ...paysNothing(claim.result),
      notCoveredReason: reason,
      notCoveredAdjustment: rules.reasons.get(reason ?? '')?.adjustment ?? null,
    },
  });
}
