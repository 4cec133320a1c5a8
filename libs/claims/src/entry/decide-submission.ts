import { type Claim, revised } from '../claim';
import { cutStay } from '../deciding/cut-stay';
import { decide } from '../deciding/decide';
import { withConflictsSettled } from '../deciding/settle-conflicts';
import type { LedgerBatch } from '../ledger/ledger-batch';
import { carriedOverAmong, isPooled } from '../pooled-payments';

/** Decides and records a submission's numbered lines in order. Gives the claims of each: one, or a stay's parts. */
export function decideSubmission(lines: readonly Claim[], batch: LedgerBatch): Promise<Claim[][]> {
  if (lines.length === 1) return decideLines(lines, batch);
  return withConflictsSettled(lines, batch, async (order) => {
    const claims = await decideLines(order, batch);
    return lines.map((line) => claims[order.indexOf(line)] ?? []);
  });
}

async function decideLines(lines: readonly Claim[], batch: LedgerBatch): Promise<Claim[][]> {
  const start = batch.entries.length;
  const drafts: Claim[] = [];
  const counts: number[] = [];
  for (const line of lines) {
    const parts =
      line.service.serviceEnd === null ? [line] : await batch.numberParts(await cutStay(line, batch.context), line);
    for (const part of parts) batch.record({ before: undefined, after: await decide(part, batch.context) });
    drafts.push(...parts);
    counts.push(parts.length);
  }

  const carried = drafts.some(isPooled) ? [...carriedOverAmong(batch.since(start)).values()] : [];
  if (carried.some(Boolean)) {
    batch.undoTo(start);
    for (const [at, part] of drafts.entries()) {
      const line = revised(part, { service: { carriedOver: carried[at] ?? null } });
      batch.record({ before: undefined, after: await decide(line, batch.context) });
    }
  }
  const claims = batch.since(start);
  return counts.map((count) => claims.splice(0, count));
}
