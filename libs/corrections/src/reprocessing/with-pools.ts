import { type Claim, familyOf, isPooled, lineIdOf, revised, wholeStayOf } from '#claims';
import { indexBy } from '#kernel';
import type { CorrectionBatch } from '../batch/correction-batch';
import type { ClaimChange } from '../batch/request';
import { linesToSettle, settlePools } from '../lines/pools';

/** The parts of a stay take limits and deductibles in the order of their days, whatever their numbers. */
const byLineAndDay = (a: Claim, b: Claim): number =>
  (lineIdOf(a) + a.service.serviceDate).localeCompare(lineIdOf(b) + b.service.serviceDate);

/**
 * What lines carry over from each other shows only once all are priced, and bears on the deductible of those that come
 * after. So where it changes, the member's claims are decided a second time with it in place.
 */
export async function withPools(
  selected: Claim[],
  batch: CorrectionBatch,
  reprocess: (claims: Claim[]) => Promise<ClaimChange[]>,
): Promise<ClaimChange[]> {
  const claims = selected.some(wholeStayOf) ? selected.toSorted(byLineAndDay) : selected;
  const start = batch.ledger.entries.length;
  let changes = await reprocess(claims);
  const pooled = () => changes.flatMap(({ before, rows }) => [before, ...rows]).filter(isPooled);
  const carrying = indexBy(linesToSettle(pooled(), batch), ({ claim }) => familyOf(claim.claimNumber));
  if (carrying.size === 0) return changes;

  batch.ledger.undoTo(start);
  changes = await reprocess(
    claims.map((claim) => {
      const line = carrying.get(familyOf(claim.claimNumber));
      return line ? revised(claim, { service: { carriedOver: line.changed.service.carriedOver } }) : claim;
    }),
  );
  // The lines that the run did not select. One that cannot follow yet is reported as skipped, for a later run.
  for (const following of await settlePools(pooled(), 'repricing', batch, (change) => change)) {
    const family = familyOf(following.before.claimNumber);
    const at = changes.findIndex(({ before, rows }) =>
      [before, ...rows].some((row) => familyOf(row.claimNumber) === family),
    );
    const own = changes[at];
    if (!own) changes.push(following);
    else if (own.outcome === 'changed') (own.following ??= []).push(following);
    else changes[at] = following;
  }
  return changes;
}
