import { type Claim, claimInScope } from '#claims';
import { indexBy } from '#kernel';
import type { CorrectionBatch } from '../batch/correction-batch';

/** The caller's claims as they stand in the batch, where an earlier action of the same call may have changed them. */
export class StaffBatch {
  private readonly claims: Map<string, Claim>;
  private entriesSeen = 0;

  constructor(
    readonly batch: CorrectionBatch,
    claims: Claim[],
    readonly note: string | undefined,
  ) {
    this.claims = indexBy(claims, (claim) => claim.claimNumber);
  }

  get(claimNumber: string): Claim | undefined {
    const { entries } = this.batch.ledger;
    for (const { after } of entries.slice(this.entriesSeen))
      if (!after.reversal) this.claims.set(after.claimNumber, after);
    this.entriesSeen = entries.length;
    const claim = this.claims.get(claimNumber);
    return claim && claimInScope(this.batch.actor, claim) ? claim : undefined;
  }
}
