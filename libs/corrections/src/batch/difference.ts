import {
  AMOUNTS,
  type Claim,
  type LedgerEntry,
  isFinalized,
  isLive,
  splitNumber,
  UNHANDLED,
  versionsSent,
} from '#claims';
import { negate } from '#kernel';
import type { Proposal } from './request';

export function writesReversal(claim: Claim, { effect }: Proposal): boolean {
  return isFinalized(claim) && isLive(claim) && (effect === 'reverse' || effect === 'supersede');
}

/** The rows that turn a claim into what is wanted. A finalized claim's money is never rewritten, only negated. */
export function difference(claim: Claim, proposal: Proposal, by: string, stateErrors: string[] | null): LedgerEntry[] {
  const { effect, wanted, reason } = proposal;
  if (!isFinalized(claim) || effect === 'amend') return [{ before: claim, after: wanted }];
  const reversed = writesReversal(claim, proposal);
  const closed = effect === 'supersede' ? { ...claim, hasSplit: true } : { ...wanted };
  if (reversed) closed.reversalReason = reason;
  const entries: LedgerEntry[] = [{ before: claim, after: closed }];
  if (reversed) entries.push({ before: undefined, after: reversalOf(claim, reason, by, stateErrors) });
  if (effect === 'supersede') entries.push({ before: undefined, after: splitOf(wanted, by) });
  return entries;
}

/** The stored amounts, negated. A reversal is never priced again. */
function reversalOf(claim: Claim, reason: string | null, by: string, stateErrors: string[] | null): Claim {
  const reversal = Object.assign({ ...claim }, UNHANDLED);
  reversal.reversal = true;
  reversal.adjustmentReason = reason;
  reversal.stateErrors = stateErrors;
  reversal.createdBy = by;
  // What the provider sent is not negated, so it is spelled out.
  reversal.sentValues = versionsSent(claim);
  for (const field of [...AMOUNTS, 'billed', 'otherPaid', 'units', 'coveredUnits'] as const)
    reversal[field] = negate(claim[field]);
  return reversal;
}

function splitOf(wanted: Claim, by: string): Claim {
  const claimNumber = splitNumber(wanted.claimNumber);
  return {
    ...wanted,
    claimNumber,
    createdBy: by,
    postingId: null,
    adjustmentReason: null,
    reversalReason: null,
    stateStatus: null,
  };
}
