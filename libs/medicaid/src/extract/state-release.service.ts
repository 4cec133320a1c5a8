import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { type Actor, AuditService, whereInScope } from '#access';
import { LedgerService, providerLock } from '#claims';
import { DatabaseService, Where } from '#database';
import { Clock, forbidden, invalid, notFound, Refusal } from '#kernel';
import { StateExtractEntity } from '../entities/state-extract.entity';
import { StateItemService } from '../items/state-item.service';
import { WaitingTurnService } from '../items/waiting-turn.service';
import { type Extract, StateExtractService } from './state-extract.service';

export interface GivenUp {
  claimNumber: string;
  /** What the state had not answered: the claim, or its void. */
  freed: 'claim' | 'void';
  /** Providers' replacements and voids that had waited for it, and are now applied. */
  changesApplied: number;
}

/** Frees what the state will not answer. It can then be corrected, and goes in the next extract. A late answer still posts. */
@Injectable()
export class StateReleaseService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly ledger: LedgerService,
    private readonly extracts: StateExtractService,
    private readonly items: StateItemService,
    private readonly turns: WaitingTurnService,
  ) {}

  /** Frees its claims and voids, except any that the state has answered or pended, and so plainly has. */
  async markNotReceived(actor: Actor, id: number, note?: string): Promise<Extract & { released: number }> {
    const { board } = await this.extracts.show(actor, id);
    await this.database.transaction(async () => {
      const marked = { notReceivedDate: this.clock.today(), note: note ?? null, awaitsWriting: false };
      const { affected } = await this.database
        .repository(StateExtractEntity)
        .update({ id, notReceivedDate: IsNull() }, marked);
      if (affected === 0) return;
      await this.audit.record(actor, { action: 'medicaid.notReceived', subject: String(id), board });
    });
    const outstanding = () =>
      new Where().and(
        `(extract_id = ? AND standing = 'sent') OR (void_extract_id = ? AND void_standing = 'sent')`,
        id,
        id,
      );
    const all = outstanding();
    const providers = await this.database.query<{ upi: string }>(
      `SELECT DISTINCT upi FROM state_claims JOIN claim_rows USING (claim_number) WHERE ${all.sql}`,
      all.values,
    );
    let released = 0;
    for (const { upi } of providers)
      released += (await this.free(actor, upi, outstanding(), `Extract ${id} was not received.`)).length;
    await this.turns.takeTurns(actor);
    return { ...(await this.extracts.show(actor, id)), released };
  }

  async giveUp(actor: Actor, number: string, note: string): Promise<GivenUp> {
    if (actor.upi !== null) throw forbidden('Only the board gives up on an answer from the state.');
    if (!note.trim()) throw invalid('Give a note that says why the state will not answer.');
    const claimNumber = number.toUpperCase();
    const where = whereInScope(actor).and('claim_number = ? AND NOT reversal', claimNumber);
    const sql = `SELECT board, upi FROM claim_rows WHERE ${where.sql}`;
    const claim = await this.database.first<{ board: string; upi: string }>(sql, where.values);
    if (!claim) throw notFound(`claim ${claimNumber}`);
    const freed = await this.database.transaction(async () => {
      const [sending] = await this.free(actor, claim.upi, new Where().and('claim_number = ?', claimNumber), note);
      if (!sending) throw new Refusal('NOT_AT_STATE', `Claim ${claimNumber} is not waiting for the state's answer.`);
      const details = { freed: sending.freed };
      await this.audit.record(actor, { action: 'medicaid.giveUp', subject: claimNumber, board: claim.board, details });
      const summary = `Staff gave up on the state's answer for the ${sending.freed}.`;
      const event = { claimNumber, action: 'giveUp', reason: null, note, summary, finalized: true };
      const given = await this.ledger.find(new Where().and('claim_number = ?', claimNumber));
      await this.ledger.save(actor, { entries: given.map((each) => ({ before: each, after: each, event })) });
      return sending.freed;
    });
    return { claimNumber, freed, changesApplied: (await this.turns.takeTurns(actor)).applied };
  }

  private free(actor: Actor, upi: string, where: Where, note: string): Promise<Omit<GivenUp, 'changesApplied'>[]> {
    where.and(`upi = ? AND (standing IN ('sent', 'pended') OR void_standing IN ('sent', 'pended'))`, upi);
    return this.database.transaction(async () => {
      await this.database.lock(providerLock(upi));
      // Only a paid claim has a void.
      const sendings = await this.database.query<Omit<GivenUp, 'changesApplied'>>(
        `UPDATE state_claims SET standing = CASE WHEN standing = 'paid' THEN standing ELSE 'notReceived' END,
           freed = freed OR standing <> 'paid', void_standing = CASE WHEN standing = 'paid' THEN 'notReceived' END
         WHERE claim_number IN (SELECT claim_number FROM state_claims JOIN claim_rows USING (claim_number) WHERE ${where.sql})
         RETURNING claim_number, CASE WHEN standing = 'paid' THEN 'void' ELSE 'claim' END AS freed`,
        where.values,
      );
      const claims = sendings.flatMap(({ claimNumber, freed }) => (freed === 'claim' ? claimNumber : []));
      await this.ledger.setStateStatus(claims, null);
      await this.items.close(
        sendings.map(({ claimNumber }) => claimNumber),
        ['unanswered'],
        note,
        actor.name,
      );
      return sendings;
    });
  }
}
