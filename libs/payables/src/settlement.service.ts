import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { type Account, OverpaymentService, PostingService } from '#claims';
import { CatalogService } from '#contracts';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize } from '#database';
import {
  canonicalId,
  type Cents,
  Clock,
  formatDollars,
  formatMoney,
  indexBy,
  invalid,
  leftOf,
  negate,
  NO_CENTS,
  notFound,
  plus,
  Refusal,
  required,
  sum,
} from '#kernel';
import { AdvanceService } from './advance.service';
import { dueBack } from './advances';
import {
  type Balance,
  type BalanceFilter,
  BalanceService,
  balanceView,
  type BalanceView,
  whereAccounts,
} from './balance.service';
import { paymentsLock } from './board-run';
import type { Offset } from './entities/payment.entity';
import { SettlementEntity, SETTLEMENTS } from './entities/settlement.entity';
import { printableReference, requiredNote } from './note';
import { type SettlementStanding, sourcesOfDebt } from './offsets';
import { PaymentService } from './payment.service';

export type SettlementView = Omit<SettlementEntity, 'paymentId' | 'amount' | 'reversedIn' | 'lastPosting'> & {
  board: string;
  upi: string;
  payment: number;
  amount: string;
  /** How much of it later entries undo. */
  undone: string;
};

export interface SettlementRequest extends Account {
  amount: Cents;
  reference?: string | undefined;
  note?: string | undefined;
}

export interface Undoing {
  amount: Cents;
  cause: NonNullable<SettlementEntity['cause']>;
  note: string;
}

type SettlementKind = SettlementEntity['kind'];
type SettlementRow = Omit<SettlementView, 'amount' | 'undone'> & { amount: Cents; undone: Cents };

const POSTED_SETTLEMENTS = `
  SELECT settlements.id, board, upi, payment_id AS payment,
    ${SETTLEMENTS.omit('id', 'paymentId', 'reversedIn', 'lastPosting').from('settlements')},
    (SELECT coalesce(-sum(amount), 0) FROM settlements undoing WHERE undoing.undoes = settlements.id) AS undone
  FROM settlements JOIN payments ON payments.id = payment_id`;

const NAMES = { refund: 'Refund check', writeOff: 'Write-off' };

/** Refund checks and write-offs, and the entries that undo them. */
@Injectable()
export class SettlementService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly balances: BalanceService,
    private readonly advances: AdvanceService,
    private readonly payments: PaymentService,
    private readonly postings: PostingService,
    private readonly overpayments: OverpaymentService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  /** Newest first. */
  async list(actor: Actor, filter: BalanceFilter & PageRequest = {}): Promise<Page<SettlementView>> {
    const [before] = cursorKey(filter, 'number');
    const where = whereAccounts(actor, filter).andIfGiven('settlements.id < ?::numeric', before);
    const sql = `${POSTED_SETTLEMENTS} WHERE ${where.sql} ORDER BY settlements.id DESC LIMIT ${pageSize(filter) + 1}`;
    return pageOf(
      await this.database.query<SettlementRow>(sql, where.values),
      filter,
      (row) => [row.id],
      (row) => ({ ...row, amount: formatMoney(row.amount), undone: formatMoney(row.undone) }),
    );
  }

  /** `reference` is the refund check's number. It may also be for reversals that no register has taken yet. */
  refund(actor: Actor, request: SettlementRequest & { reference: string }): Promise<BalanceView> {
    return this.settle(actor, 'refund', request);
  }

  writeOff(actor: Actor, request: SettlementRequest): Promise<BalanceView> {
    return this.settle(actor, 'writeOff', request);
  }

  /** Takes off all that is left of it. If a payment has taken it up, the next one takes it back. */
  async undo(actor: Actor, id: number, note: string): Promise<BalanceView> {
    const undoing = { cause: 'staff', note: requiredNote(note) } as const;
    const where = whereInScope(actor).and('settlements.id = ?', id);
    const entry = await this.database.first<SettlementRow>(`${POSTED_SETTLEMENTS} WHERE ${where.sql}`, where.values);
    if (!entry) throw notFound(`settlement ${id}`);
    if (entry.undoes !== null) {
      const message = `Entry ${id} itself undoes settlement ${entry.undoes}. To bring that one back, post it again.`;
      throw new Refusal('ALREADY_UNDONE', message);
    }
    return this.database.transaction(async () => {
      await this.database.lock(paymentsLock(entry.board));
      const standing = (await this.balances.standingsOf(entry)).find(({ settlement }) => settlement.id === id);
      const { settlement, left, undoings } = required(standing, 'the settlement');
      if (left === 0) {
        throw new Refusal('ALREADY_UNDONE', `Settlement ${id} was undone on ${undoings.at(-1)?.postedDate}.`);
      }
      await this.postUndoing(actor, entry, settlement, { ...undoing, amount: left });
      return balanceView(await this.balanceOf(entry));
    });
  }

  /** For one that holds the board's lock. */
  async postUndoing(actor: Actor, account: Account, settlement: SettlementEntity, undoing: Undoing): Promise<void> {
    const { id, kind, reference } = settlement;
    const { amount, cause, note } = undoing;
    const { paymentId } = await this.balanceOf(account);
    const links = { undoes: id, cause, reversedIn: null, lastPosting: null };
    await this.insert(actor, { paymentId, kind, amount: negate(amount), reference, note, ...links });
    const details = { settlement: id, kind, amount: formatMoney(amount), reference, cause };
    await this.audit.record(actor, { action: 'balance.undo', subject: account.upi, board: account.board, details });
  }

  /** Each offset with the settlement that it is of. It applies no scope. */
  async ofOffsets(offsets: readonly Offset[]): Promise<SettlementEntity[]> {
    if (offsets.length === 0) return [];
    const ids = offsets.map(({ settlement }) => settlement);
    const byId = indexBy(await this.database.repository(SettlementEntity).findBy({ id: Any(ids) }), ({ id }) => id);
    return offsets.map(({ settlement, amount }) => ({ ...required(byId.get(settlement), 'its settlement'), amount }));
  }

  private async settle(actor: Actor, kind: SettlementKind, request: SettlementRequest): Promise<BalanceView> {
    const { board, upi, amount, note = null } = request;
    const catalog = await this.catalogs.current();
    if (!catalog.findBoard(board) || !inScope(actor, { board })) throw notFound(`board ${board}`);
    if (!catalog.findProvider({ upi }) || !inScope(actor, { upi })) throw notFound(`provider ${upi}`);
    if (amount <= 0) throw invalid('The amount must be more than zero.');
    const reference = request.reference === undefined ? null : printableReference(request.reference);
    return this.database.transaction(async () => {
      await this.database.lock(paymentsLock(board));
      const standings = await this.balances.standingsOf(request);
      if (reference !== null) refuseRepeat(standings, kind, reference);
      const { paymentId } = await this.balanceWithRoomFor(kind, request);
      const debt =
        kind === 'writeOff' ? await this.debtOf(request, standings) : { reversedIn: null, lastPosting: null };
      await this.insert(actor, { paymentId, kind, amount, reference, note, undoes: null, cause: null, ...debt });
      const details = { amount: formatMoney(amount), reference: reference ?? undefined, payment: paymentId };
      await this.audit.record(actor, { action: `balance.${kind}`, subject: upi, board, details });
      return balanceView(await this.balanceOf(request));
    });
  }

  private async balanceWithRoomFor(kind: SettlementKind, request: SettlementRequest): Promise<Balance> {
    const { board, upi, amount } = request;
    const balance = await this.balances.of(request);
    const unrun = kind === 'refund' ? await this.overpayments.unregistered(request) : [];
    const cancelled = kind === 'refund' ? dueBack(await this.advances.standingsOf(request)) : NO_CENTS;
    const ahead = plus(sum(unrun.map((each) => each.amount)), cancelled);
    const room = balance ? leftOf(plus(balance.forwarded, ahead), balance.settled) : NO_CENTS;
    if (!balance || room === 0) {
      const advice = ' Reverse or correct the claim first. If a payment has already taken the money, return the check.';
      throw new Refusal('NO_BALANCE', `Provider ${upi} owes board ${board} nothing.${kind === 'refund' ? advice : ''}`);
    }
    if (amount > room) {
      const counting =
        ahead > 0
          ? `, counting the ${cancelled > 0 ? 'cancelled advances and ' : ''}reversals that have not been run`
          : '';
      throw new Refusal('OVER_BALANCE', `Provider ${upi} owes board ${board} only ${formatDollars(room)}${counting}.`);
    }
    return balance;
  }

  private async debtOf(account: Account, standings: SettlementStanding[]) {
    const sources = sourcesOfDebt(await this.payments.ofAccount(account), standings);
    const reversedIn = await this.postings.idsInPayments(sources);
    return { reversedIn, lastPosting: await this.postings.lastBeforeUnregistered(account) };
  }

  private async balanceOf(account: Account): Promise<Balance> {
    return required(await this.balances.of(account), 'a payment of the account');
  }

  private async insert(actor: Actor, entry: Omit<SettlementEntity, 'id' | 'postedDate' | 'postedBy'>): Promise<void> {
    const posted = { postedDate: this.clock.today(), postedBy: actor.name };
    await this.database.repository(SettlementEntity).insert({ ...entry, ...posted });
  }
}

/** One that was undone may be posted again: a check can clear the second time, or have been keyed for a wrong amount. */
function refuseRepeat(standings: SettlementStanding[], kind: SettlementKind, reference: string): void {
  const same = standings.find(({ settlement, left }) => {
    return left > 0 && settlement.kind === kind && canonicalId(settlement.reference ?? '') === canonicalId(reference);
  })?.settlement;
  if (!same) return;
  const message = `${NAMES[kind]} ${reference} was posted on ${same.postedDate}, for ${formatDollars(same.amount)}.`;
  throw new Refusal('ALREADY_POSTED', message);
}
