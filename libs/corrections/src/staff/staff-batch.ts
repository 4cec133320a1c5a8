import { type Claim, claimInScope, familyOf, splitNumber } from '#claims';
import { indexBy } from '#kernel';
import type { CorrectionBatch } from '../batch/correction-batch';
import { type ClaimChange, refused } from '../batch/request';

export interface StaffBatchOptions {
  note?: string | undefined;
  /** The claims that were re-entered for any of the others. */
  reentries: Claim[];
  drawNumber: () => Promise<string>;
}

/** The caller's claims as they stand in the batch, where an earlier action of the same call may have changed them. */
export class StaffBatch {
  readonly note: string | undefined;
  readonly drawNumber: () => Promise<string>;
  private readonly claims: Map<string, Claim>;
  private readonly reentries: Map<string, Claim>;
  private entriesSeen = 0;

  constructor(
    readonly batch: CorrectionBatch,
    claims: Claim[],
    { note, reentries, drawNumber }: StaffBatchOptions,
  ) {
    this.note = note;
    this.drawNumber = drawNumber;
    this.claims = indexBy(claims, (claim) => claim.claimNumber);
    this.reentries = indexBy(reentries, (claim) => familyOf(claim.origin.reenteredFrom ?? ''));
  }

  get(claimNumber: string): Claim | undefined {
    const { entries } = this.batch.ledger;
    for (const { after } of entries.slice(this.entriesSeen))
      if (!after.reversal) this.claims.set(after.claimNumber, after);
    this.entriesSeen = entries.length;
    const claim = this.claims.get(claimNumber);
    return claim && claimInScope(this.batch.actor, claim) ? claim : undefined;
  }

  newest(claimNumber: string): Claim | undefined {
    let claim = this.get(claimNumber);
    while (claim?.handling.hasSplit) claim = this.get(splitNumber(claim.claimNumber));
    return claim;
  }

  find(wanted: (claim: Claim) => boolean): Claim | undefined {
    return [...this.claims.values()].find(wanted);
  }

  /** The refusal for a claim whose service another claim now pays for, so that reviving it would pay twice. */
  spokenFor(claim: Claim): ClaimChange | undefined {
    const name = `Claim ${claim.claimNumber}`;
    if (claim.staff.foldedInto)
      return refused(claim, 'ALREADY_FOLDED', `${name} was already added to claim ${claim.staff.foldedInto}.`);
    const reentry = claim.handling.withdrawn ? undefined : this.reentries.get(familyOf(claim.claimNumber));
    return reentry && refused(claim, 'ALREADY_REVERSED', `${name} was already re-entered as ${reentry.claimNumber}.`);
  }
}
