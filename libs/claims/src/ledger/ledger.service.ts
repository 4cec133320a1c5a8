import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { columnsOf, DatabaseService, valueIn, type Where } from '#database';
import { Clock, indexBy, unique } from '#kernel';
import { type Claim, isFinalized } from '../claim';
import { ClaimEventEntity } from '../entities/claim-event.entity';
import type { ChangeKind, StateStatus } from '../entities/claim-parts';
import type { ClaimRow, Posted } from '../entities/claim-row.entity';
import { originalNumber } from '../claim-number';
import { FundUseService } from '../funds/fund-use.service';
import type { LedgerBatch, LedgerEntry } from './ledger-batch';
import { LEDGER_COLUMNS, OPEN_COLUMNS } from './claim-columns';
import { providerLock } from './provider-lock';

const EVENT_COLUMNS = columnsOf(ClaimEventEntity).omit('id', 'at');

/** Reads and writes claims for the services that decide and change them. It applies no scope. */
@Injectable()
export class LedgerService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly fundUses: FundUseService,
  ) {}

  async drawNumbers(count: number): Promise<string[]> {
    const sql = `SELECT array_agg(nextval('claim_serials')) AS serials FROM generate_series(1, $1::int)`;
    return count === 0
      ? []
      : (await this.database.prepared.one<{ serials: number[] }>(sql, [count])).serials.map(originalNumber);
  }

  /** The claims that meet the conditions, without their reversals, in the order of receipt. */
  find(where: Where): Promise<Claim[]> {
    return this.read(`claims WHERE NOT reversal AND ${where.sql}`, where.values);
  }

  /** The same, a few thousand at a time. */
  async *stream(where: Where): AsyncGenerator<Claim[]> {
    const sql = `SELECT ${LEDGER_COLUMNS.sql} FROM claims WHERE NOT reversal AND ${where.sql} ORDER BY claim_number`;
    for await (const rows of this.database.stream<object>(sql, where.values))
      yield rows.map((row) => LEDGER_COLUMNS.assemble(row));
  }

  /** Whose such claims are, in the order of their members: what to lock before reading them. */
  owners(where: Where): Promise<{ uci: string; upis: string[]; claims: number }[]> {
    return this.database.query(
      `SELECT uci, array_agg(upi) AS upis, sum(claims) AS claims
       FROM (SELECT uci, upi, count(*) AS claims FROM claims WHERE NOT reversal AND ${where.sql} GROUP BY uci, upi) pairs
       GROUP BY uci ORDER BY uci`,
      where.values,
    );
  }

  /** How the postings of these claims stand, by their id. */
  async postingsOf(claims: readonly Claim[]): Promise<Map<number, Posted>> {
    const ids = unique(claims.flatMap(({ handling }) => handling.postingId ?? []));
    if (ids.length === 0) return new Map();
    const postings = await this.database.query<Posted & { id: number }>(
      `SELECT id, post_date, payment_id, check_number, check_date, CASE WHEN check_date IS NULL THEN 'F' ELSE 'P' END AS processing
       FROM postings WHERE id = ANY($1)`,
      [ids],
    );
    return indexBy(postings, ({ id }) => id);
  }

  /** Keeps the weekly run and the state's extract off these providers' claims until the transaction ends. */
  shareProviders(upis: readonly string[]): Promise<void> {
    return this.database.lock(upis.map(providerLock), 'shared');
  }

  /** Hold the claims' members, or their provider's lock alone, so that no correction is under way. */
  async setStateStatus(claimNumbers: readonly string[], status: StateStatus | null): Promise<void> {
    const sql = 'UPDATE claims SET state_status = $2 WHERE claim_number = ANY($1) AND NOT reversal';
    await this.database.execute(sql, [claimNumbers, status]);
  }

  /** Under the same locks as `setStateStatus`. */
  async setStatePayments(
    claims: readonly Pick<ClaimRow, 'claimNumber' | 'stateStatus' | 'statePayment'>[],
  ): Promise<void> {
    await this.database.execute(
      `UPDATE claims SET state_status = given.status, state_payment = given.payment
       FROM unnest($1::text[], $2::text[], $3::bigint[]) AS given (number, status, payment)
       WHERE claim_number = given.number AND claim_number = ANY($1) AND NOT reversal`,
      [
        claims.map((each) => each.claimNumber),
        claims.map((each) => each.stateStatus),
        claims.map((each) => each.statePayment),
      ],
    );
  }

  /** Hold the submission's members. */
  async setChangeWaiting(submission: string, kind: ChangeKind | null): Promise<void> {
    const sql = 'UPDATE claims SET change_waiting = $2 WHERE submission = $1 AND NOT reversal';
    await this.database.execute(sql, [submission, kind]);
  }

  async save(actor: Actor, { entries }: Pick<LedgerBatch, 'entries'>): Promise<void> {
    const rows = netEntries(entries);
    const replaced = rows.flatMap(({ before }) => (before && !isFinalized(before) ? [before.claimNumber] : []));
    if (replaced.length > 0) {
      await this.database.execute('DELETE FROM claims WHERE claim_number = ANY($1) AND NOT reversal', [replaced]);
    }
    const claims = rows.map(({ after }) => after);
    await this.annotate(claims.filter(isFinalized));
    await this.database.copy(
      LEDGER_COLUMNS,
      claims.filter((claim) => !isFinalized(claim)),
    );
    await this.fundUses.book(rows);

    const businessDate = this.clock.today();
    const events = entries.flatMap(({ event }) => (event ? { ...event, businessDate, actor: actor.name } : []));
    await this.database.copy(EVENT_COLUMNS, events);
  }

  /** Goes up with every change that a person makes, so that a caller can tell that it saw the latest. */
  revisionOf(claimNumber: string): Promise<number> {
    return this.database.repository(ClaimEventEntity).countBy({ claimNumber });
  }

  private async read(source: string, values: unknown[]): Promise<Claim[]> {
    const sql = `SELECT ${LEDGER_COLUMNS.sql} FROM ${source} ORDER BY claim_number`;
    return (await this.database.query<object>(sql, values)).map((row) => LEDGER_COLUMNS.assemble(row));
  }

  private async annotate(claims: Claim[]): Promise<void> {
    if (claims.length === 0) return;
    const rows = claims.map((claim) => {
      const row: Record<string, unknown> = { claim_number: claim.claimNumber };
      for (const column of OPEN_COLUMNS) row[column.name] = valueIn(claim, column);
      return row;
    });
    await this.database.execute(
      `UPDATE claims SET ${OPEN_COLUMNS.map(({ name }) => `${name} = changed.${name}`).join(', ')}, written_at = now()
       FROM json_populate_recordset(NULL::claims, $1) changed
       WHERE claims.claim_number = changed.claim_number AND claims.claim_number = ANY($2) AND NOT claims.reversal`,
      [JSON.stringify(rows), claims.map((claim) => claim.claimNumber)],
    );
  }
}

/** One entry for each row: as it is stored, and as it ends up. */
function netEntries(entries: LedgerEntry[]): LedgerEntry[] {
  if (entries.every(({ before }) => !before)) return entries;
  const rows = new Map<string, LedgerEntry>();
  for (const { before, after } of entries) {
    const key = after.reversal ? `${after.claimNumber} reversal` : after.claimNumber;
    rows.set(key, { before: rows.has(key) ? rows.get(key)?.before : before, after });
  }
  return [...rows.values()].filter(({ before, after }) => before !== after);
}
