import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import type { Board } from '#contracts';
import { columnsOf, DatabaseService, type Where } from '#database';
import { type CalendarDate, type Cents, sum } from '#kernel';
import { RuleSetService } from '#rules';
import { PostingEntity } from '../entities/posting.entity';
import { eachDrawSql } from '../funds/draws';
import { providerLock } from '../ledger/provider-lock';
import type { Account } from './overpayment.service';
import { type FinalizationRun, select, type Selection } from './selection';

export type Posting = PostingEntity;

const POSTINGS = columnsOf(PostingEntity);
const NEW_POSTING = POSTINGS.omit('paymentId', 'checkNumber', 'checkDate');

/** The ledger's side of the weekly run. It applies no scope. What runs for each payment is plain SQL, for speed. */
@Injectable()
export class PostingService {
  constructor(
    private readonly database: DatabaseService,
    private readonly ruleSets: RuleSetService,
  ) {}

  async providersWithUnposted(board: string): Promise<string[]> {
    const sql = 'SELECT DISTINCT upi FROM claims WHERE board = $1 AND posting_id IS NULL ORDER BY upi';
    return (await this.database.query<{ upi: string }>(sql, [board])).map((row) => row.upi);
  }

  async preview(board: Board, upi: string, date: CalendarDate): Promise<Selection> {
    const run = await this.runOf(board, upi, date);
    return (await this.database.snapshot(() => select(this.database, run))).selection;
  }

  /** `U` to `F`. Corrections to the provider's claims wait until the transaction ends. */
  async finalize(board: Board, upi: string, date: CalendarDate): Promise<Selection> {
    const run = await this.runOf(board, upi, date);
    return this.database.transaction(async () => {
      await this.database.lock(providerLock(upi));
      const { selection, chosen } = await select(this.database, run);
      if (selection.claims + selection.reversals === 0) return selection;
      return { ...selection, ...(await this.post(run, chosen)) };
    });
  }

  unregistered(board: string): Promise<Posting[]> {
    return this.database.repository(PostingEntity).find({
      where: { board, paymentId: IsNull(), checkDate: IsNull() },
      order: { upi: 'ASC', id: 'ASC' },
    });
  }

  ofPayment(paymentId: number): Promise<Posting[]> {
    return this.database.query(`SELECT ${POSTINGS.sql} FROM postings WHERE payment_id = $1 ORDER BY id`, [paymentId]);
  }

  /** As the claims were finalized. A later move between funds is an entry of its own. */
  async netByFund(postings: readonly Posting[]): Promise<Record<string, Cents>> {
    return Object.fromEntries(await this.netBy('draw.fund', 'draw.amount', `, ${eachDrawSql('draws')}`, postings));
  }

  netByContract(postings: readonly Posting[]): Promise<Map<string, Cents>> {
    return this.netBy('contract', 'net', 'JOIN contract_rows USING (contract_id)', postings);
  }

  async idsInPayments(paymentIds: readonly number[]): Promise<number[]> {
    const sql = 'SELECT id FROM postings WHERE payment_id = ANY($1) ORDER BY id';
    return (await this.database.query<{ id: number }>(sql, [paymentIds])).map(({ id }) => id);
  }

  /** The newest posting of all, or the one before the first that the account has waiting for a register. */
  async lastBeforeUnregistered({ board, upi }: Account): Promise<number> {
    const sql = `SELECT coalesce(
      (SELECT min(id) - 1 FROM postings WHERE board = $1 AND upi = $2 AND payment_id IS NULL),
      (SELECT max(id) FROM postings), 0) AS id`;
    return (await this.database.one<{ id: number }>(sql, [board, upi])).id;
  }

  /** The board's last post date, up to that one if it is given. */
  async lastPostDate(board: string, until: CalendarDate | null): Promise<CalendarDate | null> {
    const sql = 'SELECT max(post_date) AS date FROM postings WHERE board = $1 AND post_date <= coalesce($2, post_date)';
    return (await this.database.one<{ date: CalendarDate | null }>(sql, [board, until])).date;
  }

  /** How many claims of these payments have been billed to the state. */
  async countBilledToState(paymentIds: readonly number[]): Promise<number> {
    const sql = `SELECT count(*) FROM claims WHERE posting_id = ANY($1) AND NOT reversal AND state_status IS NOT NULL`;
    return (await this.database.one<{ count: number }>(sql, [await this.idsInPayments(paymentIds)])).count;
  }

  /** Every posting of a board, or of all boards. */
  stream(board: string | null): AsyncIterable<Posting[]> {
    return this.database.stream(`SELECT ${POSTINGS.sql} FROM postings WHERE board = coalesce($1, board) ORDER BY id`, [
      board,
    ]);
  }

  async register(postings: readonly Posting[], paymentId: number): Promise<void> {
    const ids = postings.map(({ id }) => id);
    await this.database.execute('UPDATE postings SET payment_id = $2 WHERE id = ANY($1)', [ids, paymentId]);
  }

  /** Back to `F`, for the next register. The payments must be void. */
  async unregister(paymentIds: readonly number[]): Promise<void> {
    await this.database.execute(
      'UPDATE postings SET payment_id = NULL, check_number = NULL, check_date = NULL WHERE payment_id = ANY($1)',
      [paymentIds],
    );
  }

  /** `F` to `P`, or to the payment's new number. */
  async markPaid(paymentId: number, checkNumber: string, checkDate: CalendarDate): Promise<void> {
    const sql = 'UPDATE postings SET check_number = $2, check_date = $3 WHERE payment_id = $1';
    await this.database.execute(sql, [paymentId, checkNumber, checkDate]);
  }

  private async netBy(key: string, amount: string, join: string, postings: readonly Posting[]) {
    const rows = await this.database.query<{ key: string; net: Cents }>(
      `SELECT ${key} AS key, sum(${amount}) AS net FROM claims ${join} WHERE posting_id = ANY($1) GROUP BY 1 ORDER BY 1`,
      [postings.map(({ id }) => id)],
    );
    return new Map(rows.map((row) => [row.key, row.net]));
  }

  private async runOf(board: Board, upi: string, date: CalendarDate): Promise<FinalizationRun> {
    return { board, upi, date, ruleSet: (await this.ruleSets.rulebook()).inForce(board.board, date) };
  }

  /** The totals come from the rows that were changed, since intake may have added some since they were counted. */
  private async post({ board, upi, date }: FinalizationRun, chosen: Where): Promise<Omit<Selection, 'waiting'>> {
    const { id } = await this.database.one<{ id: number }>(`SELECT nextval('postings_id_seq') AS id`);
    const totals = await this.database.query<{ ledger: string; claims: number; reversals: number; net: Cents }>(
      `WITH posted AS (
         UPDATE claims SET posting_id = ${chosen.bind(id)} WHERE ${chosen.sql} RETURNING ledger_reference, reversal, net)
       SELECT ledger_reference AS ledger, count(*) FILTER (WHERE NOT reversal) AS claims,
         count(*) FILTER (WHERE reversal) AS reversals, sum(net) AS net
       FROM posted GROUP BY ledger_reference`,
      chosen.values,
    );
    const total = <Name extends 'claims' | 'reversals' | 'net'>(name: Name) => sum(totals.map((row) => row[name]));
    const posted = { claims: total('claims'), reversals: total('reversals'), net: total('net') };
    if (totals.length === 0) return posted;
    const netByLedger = Object.fromEntries(totals.map((row) => [row.ledger, row.net]));
    await this.database.copy(NEW_POSTING, [{ ...posted, id, board: board.board, upi, postDate: date, netByLedger }]);
    return posted;
  }
}
