import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { CatalogService } from '#contracts';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize, Where } from '#database';
import {
  type CalendarDate,
  canonicalId,
  type Cents,
  Clock,
  formatDollars,
  formatMoney,
  invalid,
  minus,
  NO_CENTS,
  notFound,
  plus,
  Refusal,
} from '#kernel';
import { SettlementEntity, SETTLEMENTS } from './entities/settlement.entity';
import { zeroPaymentNumber } from './payment';
import { paymentsLock } from './board-run';

/** What a provider's newest payment from a board forwarded. */
export interface Balance {
  board: string;
  upi: string;
  paymentId: number;
  since: CalendarDate;
  forwarded: Cents;
  settled: Cents;
}

export interface BalanceView {
  board: string;
  upi: string;
  /** The payment that forwarded it, and the reference that its 835 gave. */
  payment: number;
  reference: string;
  since: CalendarDate;
  forwarded: string;
  settled: string;
  owed: string;
}

export type SettlementView = Omit<SettlementEntity, 'paymentId' | 'amount'> & {
  board: string;
  upi: string;
  payment: number;
  amount: string;
};

export interface SettlementRequest {
  board: string;
  upi: string;
  amount: Cents;
  reference?: string | undefined;
  note?: string | undefined;
}

export interface BalanceFilter {
  board?: string | undefined;
  upi?: string | undefined;
}

const OPEN_BALANCES = `
  SELECT board, upi, id AS payment_id, register_date AS since, forwarded,
    (SELECT coalesce(sum(amount), 0) FROM settlements WHERE payment_id = payments.id) AS settled
  FROM payments WHERE forwarded > 0 AND NOT EXISTS (SELECT FROM payments later WHERE later.balance_from = payments.id)`;

const POSTED_SETTLEMENTS = `
  SELECT settlements.id, board, upi, payment_id AS payment, ${SETTLEMENTS.omit('id', 'paymentId').from('settlements')}
  FROM settlements JOIN payments ON payments.id = payment_id`;

type SettlementRow = Omit<SettlementView, 'amount'> & { amount: Cents };

/** It goes on the 835, where a reference has at most 30 characters. */
const REFERENCE = /^[A-Z0-9][A-Z0-9 ./#-]{0,29}$/;

function balanceView({ board, upi, paymentId, since, forwarded, settled }: Balance): BalanceView {
  const amounts = {
    forwarded: formatMoney(forwarded),
    settled: formatMoney(settled),
    owed: formatMoney(minus(forwarded, settled)),
  };
  return { board, upi, payment: paymentId, reference: zeroPaymentNumber(paymentId), since, ...amounts };
}

/** What providers owe after a short week, and the refunds and write-offs against it. */
@Injectable()
export class BalanceService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  /** A balance that is settled in full stays listed until a payment brings it back. */
  async list(actor: Actor, filter: BalanceFilter & PageRequest = {}): Promise<Page<BalanceView>> {
    const where = matching(actor, filter).andPast('(board, upi) > (?, ?)', cursorKey(filter, 'string', 'string'));
    const sql = `${OPEN_BALANCES} AND ${where.sql} ORDER BY board, upi LIMIT ${pageSize(filter) + 1}`;
    const rows = await this.database.query<Balance>(sql, where.values);
    return pageOf(rows, filter, (row) => [row.board, row.upi], balanceView);
  }

  /** Newest first. */
  async settlements(actor: Actor, filter: BalanceFilter & PageRequest = {}): Promise<Page<SettlementView>> {
    const [before] = cursorKey(filter, 'number');
    const where = matching(actor, filter).andIfGiven('settlements.id < ?::numeric', before);
    const sql = `${POSTED_SETTLEMENTS} WHERE ${where.sql} ORDER BY settlements.id DESC LIMIT ${pageSize(filter) + 1}`;
    const rows = await this.database.query<SettlementRow>(sql, where.values);
    return pageOf(
      rows,
      filter,
      (row) => [row.id],
      (row) => ({ ...row, amount: formatMoney(row.amount) }),
    );
  }

  /** `reference` is the refund check's number. */
  refund(actor: Actor, request: SettlementRequest & { reference: string }): Promise<BalanceView> {
    return this.settle(actor, 'refund', request);
  }

  writeOff(actor: Actor, request: SettlementRequest): Promise<BalanceView> {
    return this.settle(actor, 'writeOff', request);
  }

  /** For the register, which holds the board's lock. */
  open(board: string, upi?: string): Promise<Balance[]> {
    const where = new Where().and('board = ?', board).andIfGiven('upi = ?', upi);
    return this.database.query(`${OPEN_BALANCES} AND ${where.sql}`, where.values);
  }

  /** What was posted against the balance that a payment forwarded. */
  settlementsOf(paymentId: number): Promise<SettlementEntity[]> {
    return this.database.repository(SettlementEntity).find({ where: { paymentId }, order: { id: 'ASC' } });
  }

  private async settle(actor: Actor, kind: SettlementEntity['kind'], request: SettlementRequest): Promise<BalanceView> {
    const { board, upi, amount, note } = request;
    const reference = request.reference?.trim().toUpperCase();
    const catalog = await this.catalogs.current();
    if (!catalog.findBoard(board) || !inScope(actor, { board })) throw notFound(`board ${board}`);
    if (!catalog.findProvider({ upi }) || !inScope(actor, { upi })) throw notFound(`provider ${upi}`);
    if (amount <= 0) throw invalid('The amount must be more than zero.');
    if (reference !== undefined && !REFERENCE.test(reference)) {
      throw invalid('A check number or reference has at most 30 letters, digits, spaces and . / # -');
    }
    return this.database.transaction(async () => {
      await this.database.lock(paymentsLock(board));
      if (reference !== undefined) await this.refuseRepeat(kind, request, reference);
      const [balance] = await this.open(board, upi);
      const owed = balance ? minus(balance.forwarded, balance.settled) : NO_CENTS;
      if (!balance || owed === 0) throw new Refusal('NO_BALANCE', `Provider ${upi} owes board ${board} nothing.`);
      if (amount > owed) {
        throw new Refusal('OVER_BALANCE', `Provider ${upi} owes board ${board} only ${formatDollars(owed)}.`);
      }
      await this.database.repository(SettlementEntity).insert({
        paymentId: balance.paymentId,
        kind,
        amount,
        reference: reference ?? null,
        note: note ?? null,
        postedDate: this.clock.today(),
        postedBy: actor.name,
      } satisfies Omit<SettlementEntity, 'id'>);
      const details = { amount: formatMoney(amount), reference, payment: balance.paymentId };
      await this.audit.record(actor, { action: `balance.${kind}`, subject: upi, board, details });
      return balanceView({ ...balance, settled: plus(balance.settled, amount) });
    });
  }

  private async refuseRepeat(
    kind: SettlementEntity['kind'],
    { board, upi }: SettlementRequest,
    reference: string,
  ): Promise<void> {
    const sql = `${POSTED_SETTLEMENTS} WHERE board = $1 AND upi = $2 AND kind = $3`;
    const earlier = await this.database.query<SettlementRow>(sql, [board, upi, kind]);
    const same = earlier.find((row) => canonicalId(row.reference ?? '') === canonicalId(reference));
    if (!same) return;
    const what = kind === 'refund' ? 'Refund check' : 'Write-off';
    throw new Refusal(
      'ALREADY_POSTED',
      `${what} ${reference} was posted on ${same.postedDate}, for ${formatDollars(same.amount)}.`,
    );
  }
}

function matching(actor: Actor, { board, upi }: BalanceFilter): Where {
  return whereInScope(actor).andIfGiven('board = ?', board).andIfGiven('upi = ?', upi);
}
