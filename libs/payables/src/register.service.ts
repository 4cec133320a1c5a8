import { Injectable } from '@nestjs/common';
import { Any, type FindManyOptions, Raw } from 'typeorm';
import { type Actor, AuditService } from '#access';
import { type Posting, PostingService } from '#claims';
import { CatalogService, type Provider } from '#contracts';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize } from '#database';
import {
  type CalendarDate,
  Clock,
  type Document,
  formatMoney,
  groupBy,
  indexBy,
  leftOf,
  minus,
  NO_CENTS,
  notFound,
  sum,
} from '#kernel';
import { type Balance, BalanceService } from './balance.service';
import { type CheckDetails, PaymentEntity } from './entities/payment.entity';
import { RegisterEntity } from './entities/register.entity';
import { addByLedger, formatByLedger, payeeOf, type PaymentView, paymentView } from './payment';
import { type Register, registerPage, registerSheet } from './register-documents';
import { type BoardRunOptions, boardsToRun, paymentsLock } from './board-run';

export interface RegisterView {
  register: number;
  board: string;
  registerDate: CalendarDate;
  amount: string;
  netByLedger: Record<string, string>;
  /** How many of its payments are not posted yet. */
  unposted: number;
  payments: PaymentView[];
}

export interface RegisterResult {
  /** How many payments this run made. */
  registered: number;
  /** The new registers, and older ones that still have a payment to post. */
  registers: RegisterView[];
}

type RegisteredPayment = Omit<PaymentEntity, 'id' | 'numberKey' | keyof CheckDetails>;

function registerView({ id, board, registerDate, payments }: Register): RegisterView {
  return {
    register: id,
    board,
    registerDate,
    amount: formatMoney(sum(payments.map((payment) => payment.amount))),
    netByLedger: formatByLedger(addByLedger(payments)),
    unposted: payments.filter((payment) => payment.checkDate === null).length,
    payments: payments.map(paymentView),
  };
}

/** CKPRT. A payment stands on one register only, so the auditor is never asked for it twice. */
@Injectable()
export class RegisterService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly postings: PostingService,
    private readonly balances: BalanceService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  async register(actor: Actor, { board, signal }: BoardRunOptions = {}): Promise<RegisterResult> {
    const boards = await this.boardsOf(actor, board);
    const made: number[] = [];
    for (const each of boards) {
      signal?.throwIfAborted();
      const id = await this.database.transaction(() => this.registerBoard(actor, each));
      if (id !== undefined) made.push(id);
    }
    // A run beside this one may already have posted what this one made.
    const unposted = Raw((id) => `${id} IN (SELECT register_id FROM payments WHERE check_date IS NULL)`);
    const open = [Any(made), unposted].map((id) => ({ id, board: Any(boards) }));
    const registers = await this.load({ where: open, order: { id: 'ASC' } });
    const registered = sum(registers.map(({ id, payments }) => (made.includes(id) ? payments.length : 0)));
    return { registered, registers: registers.map(registerView) };
  }

  /** Newest first. */
  async list(actor: Actor, filter: { board?: string | undefined } & PageRequest = {}): Promise<Page<RegisterView>> {
    const [before] = cursorKey(filter, 'number');
    const older = before === undefined ? {} : { id: Raw((id) => `${id} < CAST(:before AS numeric)`, { before }) };
    const where = { board: Any(await this.boardsOf(actor, filter.board)), ...older };
    const registers = await this.load({ where, order: { id: 'DESC' }, take: pageSize(filter) + 1 });
    return pageOf(registers, filter, (register) => [register.id], registerView);
  }

  async show(actor: Actor, id: number): Promise<RegisterView> {
    return registerView(await this.find(actor, id));
  }

  /** The CSV that the auditor fills in, and the page to print. */
  async documents(actor: Actor, id: number): Promise<{ sheet: Document; page: Document }> {
    const register = await this.find(actor, id);
    const board = (await this.catalogs.current()).board(register.board);
    return { sheet: registerSheet(register), page: registerPage(register, board) };
  }

  private async boardsOf(actor: Actor, board?: string): Promise<string[]> {
    return boardsToRun(actor, await this.catalogs.current(), board).map((each) => each.board);
  }

  private async find(actor: Actor, id: number): Promise<Register> {
    const [register] = await this.load({ where: { id, board: Any(await this.boardsOf(actor)) } });
    if (!register) throw notFound(`register ${id}`);
    return register;
  }

  private async load(options: FindManyOptions<RegisterEntity>): Promise<Register[]> {
    const registers = await this.database.repository(RegisterEntity).find(options);
    const payments = await this.database
      .repository(PaymentEntity)
      .find({ where: { registerId: Any(registers.map(({ id }) => id)) }, order: { id: 'ASC' } });
    const byRegister = groupBy(payments, (payment) => payment.registerId);
    return registers.map((register) => ({ ...register, payments: byRegister.get(register.id) ?? [] }));
  }

  /** Gives the new register's id, unless there was nothing to register. */
  private async registerBoard(actor: Actor, board: string): Promise<number | undefined> {
    await this.database.lock(paymentsLock(board));
    const byProvider = groupBy(await this.postings.unregistered(board), (posting) => posting.upi);
    if (byProvider.size === 0) return undefined;
    const catalog = await this.catalogs.current();
    const balances = indexBy(await this.balances.open(board), (balance) => balance.upi);
    const registers = this.database.repository(RegisterEntity);
    const register = registers.create({ board, registerDate: this.clock.today() } satisfies Omit<RegisterEntity, 'id'>);
    await registers.insert(register);
    for (const [upi, postings] of byProvider) {
      const payments = this.database.repository(PaymentEntity);
      const payment = payments.create(paymentOf(register, catalog.provider(upi), postings, balances.get(upi)));
      await payments.insert(payment);
      await this.postings.register(postings, payment.id);
    }
    const details = { payments: byProvider.size };
    await this.audit.record(actor, { action: 'payments.register', subject: String(register.id), board, details });
    return register.id;
  }
}

/** A short week pays nothing, and forwards what the provider still owes. */
function paymentOf(
  register: RegisterEntity,
  provider: Provider,
  postings: Posting[],
  balance: Balance | undefined,
): RegisteredPayment {
  const { paymentId: balanceFrom = null, forwarded: broughtBack = NO_CENTS, settled = NO_CENTS } = balance ?? {};
  const net = sum(postings.map((posting) => posting.net));
  const owed = minus(broughtBack, settled);
  return {
    registerId: register.id,
    registerDate: register.registerDate,
    board: register.board,
    upi: provider.upi,
    payee: payeeOf(provider),
    claims: sum(postings.map((posting) => posting.claims)),
    reversals: sum(postings.map((posting) => posting.reversals)),
    net,
    netByLedger: addByLedger(postings),
    balanceFrom,
    broughtBack,
    settled,
    forwarded: leftOf(owed, net),
    amount: leftOf(net, owed),
  };
}
