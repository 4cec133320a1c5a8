import { carriedOverAmong, carrying, type Claim, isLive, isPooled } from '#claims';
import { groupBy, unique } from '#kernel';
import type { ReasonRole } from '#rules';
import type { CorrectionBatch, Must } from '../batch/correction-batch';
import type { ClaimChange } from '../batch/request';

const NOTE = 'Its share has changed of what another payer paid for several lines together.';

/**
 * What a payer paid for several lines together is shared by what each allows, so a change to one may change the others.
 * Call this with the claims that have just changed. Gives the changes that followed.
 */
export async function settlePools(
  touched: readonly Claim[],
  role: ReasonRole,
  batch: CorrectionBatch,
  must: Must,
): Promise<ClaimChange[]> {
  const { ledger } = batch;
  const changes: ClaimChange[] = [];
  for (const submission of unique(touched.filter(isPooled).map(({ origin }) => origin.submission))) {
    // A line that staff gave to another client takes its share along.
    const byClient = groupBy(ledger.linesOf(submission), ({ service }) => ledger.context.members.get(service.uci)?.uci);
    for (const lines of byClient.values()) {
      for (const [claim, carriedOver] of carriedOverAmong(lines)) {
        const changed = isLive(claim) ? carrying(claim, carriedOver) : undefined;
        if (changed) changes.push(must(await batch.apply(claim, { action: 'replace', role, changed, note: NOTE })));
      }
    }
  }
  return changes;
}
