import { type Claim, isLive, withConflictsSettled } from '#claims';
import { type CorrectionBatch, Refused } from '../batch/correction-batch';
import { type ClaimChange, type CorrectionRequest, newestAfter } from '../batch/request';
import { settleFolds } from '../lines/stragglers';

/** Decides one member's claims again, as often as their conflicts need. */
export function reprocessMember(
  claims: Claim[],
  batch: CorrectionBatch,
  currentRules: boolean | undefined,
  note?: string,
): Promise<ClaimChange[]> {
  return withConflictsSettled(claims, batch.ledger, (order) =>
    reprocessInOrder(order, batch, { action: 'reprocess', currentRules, note }),
  );
}

/**
 * Frees the units and deductibles of all of a member's claims, then decides them in the order of receipt.
 * A claim that turns out to be kept as it is must keep its share, so the others are then decided again without it.
 * So they are when a claim stops paying after an earlier denial was weighed against it as a duplicate.
 */
async function reprocessInOrder(
  claims: readonly Claim[],
  batch: CorrectionBatch,
  request: CorrectionRequest,
): Promise<ClaimChange[]> {
  const { ledger } = batch;
  const { usage } = ledger.context;
  const start = ledger.entries.length;
  const kept = new Map<Claim, ClaimChange>();
  const ending = new Set<Claim>();
  for (;;) {
    for (const claim of ending) ledger.setAside(claim);
    for (const claim of claims) if (!kept.has(claim)) usage.free(claim);
    const changes: ClaimChange[] = [];
    let settled = true;
    let afterDenial = false;
    for (const claim of claims) {
      const change = kept.get(claim) ?? (await batch.apply(claim, request));
      changes.push(change);
      if (ending.has(claim)) {
        if (change.rows.length === 0) ledger.putBack(claim);
      } else if (afterDenial && isLive(claim) && newestAfter(change).result.status === 'denied') {
        ending.add(claim);
        settled = false;
      }
      afterDenial ||= claim.result.status === 'denied';
      const holdsShare =
        isLive(claim) &&
        (claim.result.deductible > 0 || usage.prices.bearsOnOthers(claim) || usage.isCounted(claim.service.procedure));
      if (change.code === null || !holdsShare || kept.has(claim)) continue;
      kept.set(claim, change);
      settled = false;
    }
    if (settled) return withFoldsSettled(changes, batch);
    ledger.undoTo(start);
  }
}

/** An original that has become a duplicate lets its stragglers go. */
async function withFoldsSettled(changes: ClaimChange[], batch: CorrectionBatch): Promise<ClaimChange[]> {
  for (const change of changes.filter(({ before, rows }) => before.staff.stragglers && rows.length > 0)) {
    const following = await batch.together((must) => settleFolds([change.before], 'straggler', batch, must));
    if (!(following instanceof Refused)) change.following = following;
  }
  return changes;
}
