import {
  AMOUNTS,
  type Claim,
  drawsOf,
  type LedgerEntry,
  isFinalized,
  isLive,
  NO_STAFF_DECISIONS,
  revised,
  splitNumber,
  UNHANDLED,
  valuesOf,
} from '#claims';
import { negate } from '#kernel';
import type { Proposal } from './request';

export function writesReversal(claim: Claim, { effect }: Proposal): boolean {
  return isFinalized(claim) && isLive(claim) && (effect === 'reverse' || effect === 'supersede');
}

/** The rows that turn a claim into what is wanted. A finalized claim's money is never rewritten, only negated. */
export function difference(claim: Claim, proposal: Proposal, by: string, stateErrors: string[] | null): LedgerEntry[] {
  const { effect, wanted, reason } = proposal;
  if (effect === 'amend') return [{ before: claim, after: wanted }];
  // The state has yet to hear of a changed claim.
  const changed = revised(wanted, { handling: { stateStatus: proposal.paidByState ? 'paid' : null } });
  if (!isFinalized(claim)) return [{ before: claim, after: changed }];
  const reversed = writesReversal(claim, proposal);
  const taken = effect === 'supersede' ? revised(claim, { handling: { hasSplit: true } }) : wanted;
  const closed = revised(taken, { handling: reversed ? { reversalReason: reason } : undefined });
  const entries: LedgerEntry[] = [{ before: claim, after: closed }];
  if (reversed) entries.push({ before: undefined, after: reversalOf(claim, reason, by, stateErrors) });
  if (effect === 'supersede') entries.push({ before: undefined, after: splitOf(changed, by) });
  return entries;
}

/** The stored amounts, negated. A reversal is never priced again. */
function reversalOf(claim: Claim, reason: string | null, by: string, stateErrors: string[] | null): Claim {
  const { origin, service, result } = claim;
  const draws = drawsOf(result).map((draw) => negated(draw, ['amount']));
  return {
    claimNumber: claim.claimNumber,
    reversal: true,
    // What the provider sent is not negated, so it is spelled out.
    origin: { ...origin, createdBy: by, sentValues: origin.sentValues ?? [valuesOf(service)] },
    service: negated(service, ['billed', 'otherPaid', 'units']),
    staff: NO_STAFF_DECISIONS,
    result: {
      ...negated(result, [...AMOUNTS, 'coveredUnits', 'notOwed', 'writtenOff', 'overCeiling']),
      draws: draws.length > 0 ? draws : null,
      movedDraws: null,
    },
    handling: { ...UNHANDLED, adjustmentReason: reason, stateErrors },
  };
}

function negated<Name extends string, Part extends Record<Name, number>>(part: Part, names: Name[]): Part {
  const copy = { ...part };
  for (const name of names) copy[name] = negate(part[name]);
  return copy;
}

function splitOf(wanted: Claim, by: string): Claim {
  const handling = { postingId: null, adjustmentReason: null, reversalReason: null };
  return { ...revised(wanted, { origin: { createdBy: by }, handling }), claimNumber: splitNumber(wanted.claimNumber) };
}
