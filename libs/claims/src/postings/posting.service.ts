import { Injectable } from '@nestjs/common';
import type { Board } from '#contracts';
import { DatabaseService, type Where } from '#database';
import { type CalendarDate, type Cents, sum } from '#kernel';
import { RuleSetService } from '#rules';
import { providerLock } from '../ledger/provider-lock';
import { type FinalizationRun, select, type Selection } from './selection';

/** The claims of one provider and board that one weekly run finalized. */
export interface Posting {
  id: number;
  board: string;
  upi: string;
  postDate: CalendarDate;
  claims: number;
  reversals: number;
  net: Cents;
  netByLedger: Record<string, Cents>;
  /** Null until it is registered. */
  paymentId: number | null;
  /** Null until it is paid. */
  checkNumber: string | null;
  checkDate: CalendarDate | null;
}

/** The ledger's side of the weekly run. It applies no scope. */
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
    const sql =
      'SELECT * FROM postings WHERE payment_id IS NULL AND check_date IS NULL AND board = $1 ORDER BY upi, id';
    return this.database.query(sql, [board]);
  }

  ofPayment(paymentId: number): Promise<Posting[]> {
    return this.database.query('SELECT * FROM postings WHERE payment_id = $1 ORDER BY id', [paymentId]);
  }

  /** Every posting of a board, or of all boards. */
  stream(board: string | null): AsyncIterable<Posting[]> {
    return this.database.stream('SELECT * FROM postings WHERE board = coalesce($1, board) ORDER BY id', [board]);
  }

  async register(postings: readonly Posting[], paymentId: number): Promise<void> {
    const ids = postings.map((posting) => posting.id);
    await this.database.execute('UPDATE postings SET payment_id = $2 WHERE id = ANY($1)', [ids, paymentId]);
  }

  /** `F` to `P`. */
  async markPaid(paymentId: number, checkNumber: string, checkDate: CalendarDate): Promise<void> {
    const sql = 'UPDATE postings SET check_number = $2, check_date = $3 WHERE payment_id = $1';
    await this.database.execute(sql, [paymentId, checkNumber, checkDate]);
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
    const total = (name: 'claims' | 'reversals' | 'net') => sum(totals.map((row) => row[name]));
    const posted = { claims: total('claims'), reversals: total('reversals'), net: total('net') };
    if (totals.length === 0) return posted;
    const netByLedger = Object.fromEntries(totals.map((row) => [row.ledger, row.net]));
    await this.database.execute(
      `INSERT INTO postings (id, board, upi, post_date, claims, reversals, net, net_by_ledger)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
      [id, board.board, upi, date, posted.claims, posted.reversals, posted.net, netByLedger],
    );
    return posted;
  }
}
