import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { type Actor, AuditService } from '#access';
import { type Claim, isFinalized, LedgerService, type SubmissionError } from '#claims';
import { columnsOf, DatabaseService, Where } from '#database';
import { type NewWaitingChange, WaitingChangeEntity } from './waiting-change.entity';

const STORED = columnsOf(WaitingChangeEntity).omit('id');

/** The replacements and voids that wait for the state, and what their claims show of them. Hold their members first. */
@Injectable()
export class WaitingQueueService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly ledger: LedgerService,
  ) {}

  /** In their order. */
  of(submissions: readonly string[]): Promise<WaitingChangeEntity[]> {
    const where = { submission: Any(submissions), standing: 'waiting' } as const;
    return this.database.repository(WaitingChangeEntity).find({ where, order: { id: 'ASC' } });
  }

  /** The first of each submission, unless the claim that stopped it is still at the state. */
  async due(): Promise<WaitingChangeEntity[]> {
    const ids = await this.database.query<{ id: number }>(
      `SELECT id FROM (
         SELECT DISTINCT ON (submission) id, awaited FROM waiting_changes WHERE standing = 'waiting' ORDER BY submission, id
       ) first
       WHERE NOT EXISTS (SELECT FROM claim_rows WHERE claim_number = awaited AND NOT reversal AND state_status = 'sent')`,
    );
    if (ids.length === 0) return [];
    const where = { id: Any(ids.map(({ id }) => id)) };
    return this.database.repository(WaitingChangeEntity).find({ where, order: { id: 'ASC' } });
  }

  async add(change: NewWaitingChange): Promise<void> {
    await this.database.copy(STORED, [{ ...change, standing: 'waiting', added: [] }]);
    const summary = `The provider's ${change.kind} in file ${change.arrival.fileId} waits for the state's answer.`;
    await this.show(change.arrival.actor, change.submission, 'wait', summary);
  }

  async waitFor({ id }: WaitingChangeEntity, awaited: string | null): Promise<void> {
    await this.database.repository(WaitingChangeEntity).update(id, { awaited });
  }

  /** Gives the newest claim of each of the submission's lines. */
  async settle(change: WaitingChangeEntity, added: string[], refusal: SubmissionError | undefined): Promise<Claim[]> {
    const { id, kind, submission, arrival } = change;
    await this.database
      .repository(WaitingChangeEntity)
      .update(id, { standing: refusal ? 'refused' : 'applied', added });
    const outcome = refusal
      ? `was refused as ${refusal.code}, and changed nothing. ${refusal.message}`
      : 'was applied.';
    const summary = `The provider's waiting ${kind} in file ${arrival.fileId} ${outcome}`;
    return this.show(arrival.actor, submission, refusal ? 'refuseWaiting' : 'applyWaiting', summary);
  }

  private async show(actor: Actor, submission: string, action: string, summary: string): Promise<Claim[]> {
    await this.ledger.setChangeWaiting(submission, (await this.of([submission])).at(-1)?.kind ?? null);
    const claims = await this.ledger.find(new Where().and('submission = ? AND NOT has_split', submission));
    const entries = claims.map((claim) => {
      const { claimNumber } = claim;
      const event = { claimNumber, action, reason: null, note: null, summary, finalized: isFinalized(claim) };
      return { before: claim, after: claim, event };
    });
    await this.ledger.save(actor, { entries });
    await this.audit.record(
      actor,
      claims.map(({ claimNumber, result }) => ({
        action: `claim.${action}`,
        subject: claimNumber,
        board: result.board,
      })),
    );
    return claims;
  }
}
