import { Injectable } from '@nestjs/common';
import { type Actor, whereInScope } from '#access';
import type { Account } from '#claims';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize, Where } from '#database';
import { type CalendarDate, type Cents, formatMoney, groupBy, leftOf } from '#kernel';
import type { PaymentEntity } from './entities/payment.entity';
import { type SettlementEntity, SETTLEMENTS } from './entities/settlement.entity';
import { type SettlementStanding, standingsOf } from './offsets';
import { zeroPaymentNumber } from './payment';

/** What a provider's newest payment from a board forwarded, and the settlements that no payment has taken up. */
export interface Balance extends Account {
  paymentId: number;
  checkNumber: string | null;
  payee: string;
  since: CalendarDate;
  forwarded: Cents;
  settled: Cents;
}

export interface BalanceView {
  board: string;
  upi: string;
  /** The provider's newest payment, the reference that its 835 gave, and whom it named. */
  payment: number;
  reference: string;
  payee: string;
  since: CalendarDate;
  forwarded: string;
  /** Refunded or written off since. It is negative when more was undone. */
  settled: string;
  owed: string;
  /** Settled ahead of the reversals that it is for. */
  credit: string;
}

export interface BalanceFilter {
  board?: string | undefined;
  upi?: string | undefined;
}

const FORWARDING = `SELECT board, upi FROM payments WHERE forwarded > 0 AND void_date IS NULL
  AND NOT EXISTS (SELECT FROM payments later WHERE later.balance_from = payments.id AND later.void_date IS NULL)`;

const UNTAKEN = `SELECT board, upi, sum(amount)::bigint AS settled FROM (
    SELECT board, upi, settlements.amount FROM settlements JOIN payments ON payments.id = payment_id
    UNION ALL SELECT board, upi, -settled FROM payments WHERE offsets <> '[]' AND void_date IS NULL
  ) entries GROUP BY board, upi`;

/** A void payment is named only where the account has no other. */
const balancesSql = (accounts: string) => `
  SELECT board, upi, newest.*, coalesce(untaken.settled, 0) AS settled
  FROM (${accounts}) accounts LEFT JOIN (${UNTAKEN}) untaken USING (board, upi), LATERAL (
    SELECT id AS payment_id, check_number, payee ->> 'name' AS payee, register_date AS since,
      CASE WHEN void_date IS NULL THEN forwarded ELSE 0 END AS forwarded
    FROM payments WHERE board = accounts.board AND upi = accounts.upi
    ORDER BY void_date IS NULL DESC, id DESC LIMIT 1) newest`;

const OPEN_BALANCES = balancesSql(`${FORWARDING} UNION SELECT board, upi FROM (${UNTAKEN}) untaken WHERE settled <> 0`);

export function owedOf({ forwarded, settled }: Balance): Cents {
  return leftOf(forwarded, settled);
}

export function balanceView(balance: Balance): BalanceView {
  const { board, upi, paymentId, checkNumber, payee, since, forwarded, settled } = balance;
  return {
    board,
    upi,
    payment: paymentId,
    reference: checkNumber ?? zeroPaymentNumber(paymentId),
    payee,
    since,
    forwarded: formatMoney(forwarded),
    settled: formatMoney(settled),
    owed: formatMoney(owedOf(balance)),
    credit: formatMoney(leftOf(settled, forwarded)),
  };
}

export function whereAccounts(actor: Actor, { board, upi }: BalanceFilter): Where {
  return whereInScope(actor).andIfGiven('board = ?', board).andIfGiven('upi = ?', upi);
}

/** What providers owe. The methods that take no actor apply no scope, and are for one that holds the board's lock. */
@Injectable()
export class BalanceService {
  constructor(private readonly database: DatabaseService) {}

  /** A balance that is settled in full stays listed until a payment brings it back. */
  async list(actor: Actor, filter: BalanceFilter & PageRequest = {}): Promise<Page<BalanceView>> {
    const after = cursorKey(filter, 'string', 'string');
    const where = whereAccounts(actor, filter).andPast('(board, upi) > (?, ?)', after);
    const sql = `${OPEN_BALANCES} WHERE ${where.sql} ORDER BY board, upi LIMIT ${pageSize(filter) + 1}`;
    const rows = await this.database.query<Balance>(sql, where.values);
    return pageOf(rows, filter, (row) => [row.board, row.upi], balanceView);
  }

  open(board: string): Promise<Balance[]> {
    return this.database.query(`${OPEN_BALANCES} WHERE board = $1`, [board]);
  }

  /** Undefined for an account that has never had a payment. */
  of({ board, upi }: Account): Promise<Balance | undefined> {
    const account = 'SELECT $1::text COLLATE "C" AS board, $2::text COLLATE "C" AS upi';
    return this.database.first(balancesSql(account), [board, upi]);
  }

  /** Every refund, write-off and undoing of a board or of one of its providers, by provider and oldest first. */
  async entries(board: string, upi?: string): Promise<Map<string, SettlementEntity[]>> {
    const where = new Where().and('board = ?', board).andIfGiven('upi = ?', upi);
    const rows = await this.database.query<SettlementEntity & { upi: string }>(
      `SELECT upi, ${SETTLEMENTS.from('settlements')} FROM settlements JOIN payments ON payments.id = payment_id
       WHERE ${where.sql} ORDER BY settlements.id`,
      where.values,
    );
    return groupBy(rows, (row) => row.upi);
  }

  /** By provider. */
  async standings(board: string, upi?: string): Promise<Map<string, SettlementStanding[]>> {
    const where = new Where().and('board = ?', board).andIfGiven('upi = ?', upi);
    const payments = await this.database.query<Pick<PaymentEntity, 'upi' | 'offsets'>>(
      `SELECT upi, offsets FROM payments WHERE offsets <> '[]' AND void_date IS NULL AND ${where.sql}`,
      where.values,
    );
    const byProvider = groupBy(payments, (payment) => payment.upi);
    const offsetsOf = (provider: string) => byProvider.get(provider)?.flatMap(({ offsets }) => offsets) ?? [];
    const entries = [...(await this.entries(board, upi))];
    return new Map(entries.map(([provider, own]) => [provider, standingsOf(own, offsetsOf(provider))]));
  }

  async standingsOf({ board, upi }: Account): Promise<SettlementStanding[]> {
    return (await this.standings(board, upi)).get(upi) ?? [];
  }
}
