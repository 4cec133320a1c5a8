import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { type Posting, PostingService } from '#claims';
import { CatalogService, type Provider } from '#contracts';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize, Where } from '#database';
import { type CalendarDate, Clock, type Document, formatMoney, groupBy, indexBy, notFound, sum } from '#kernel';
import { type Balance, BalanceService } from './balance.service';
import { addByLedger, formatByLedger, payeeOf, type Payment, type PaymentView, paymentView } from './payment';
import { type Register, registerPage, registerSheet } from './register-documents';
import { boardsToRun, paymentsLock, type BoardRunOptions } from './board-run';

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

type Heading = Omit<Register, 'payments'>;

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
    const open = new Where()
      .and('board = ANY(?)', boards)
      .and('id = ANY(?) OR id IN (SELECT register_id FROM payments WHERE check_date IS NULL)', made);
    const registers = await this.load(open, 'id');
    const registered = sum(registers.map(({ id, payments }) => (made.includes(id) ? payments.length : 0)));
    return { registered, registers: registers.map(registerView) };
  }

  /** Newest first. */
  async list(actor: Actor, filter: { board?: string | undefined } & PageRequest = {}): Promise<Page<RegisterView>> {
    const [before] = cursorKey(filter, 'number');
    const where = new Where()
      .and('board = ANY(?)', await this.boardsOf(actor, filter.board))
      .andIfGiven('id < ?::numeric', before);
    const registers = await this.load(where, `id DESC LIMIT ${pageSize(filter) + 1}`);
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
    const [register] = await this.load(
      new Where().and('id = ? AND board = ANY(?)', id, await this.boardsOf(actor)),
      'id',
    );
    if (!register) throw notFound(`register ${id}`);
    return register;
  }

  private async load(where: Where, order: string): Promise<Register[]> {
    const headings = await this.database.query<Heading>(
      `SELECT * FROM registers WHERE ${where.sql} ORDER BY ${order}`,
      where.values,
    );
    const payments = await this.database.query<Payment>(
      'SELECT * FROM payments WHERE register_id = ANY($1) ORDER BY id',
      [headings.map((heading) => heading.id)],
    );
    const byRegister = groupBy(payments, (payment) => payment.registerId);
    return headings.map((heading) => ({ ...heading, payments: byRegister.get(heading.id) ?? [] }));
  }

  /** Gives the new register's id, unless there was nothing to register. */
  private async registerBoard(actor: Actor, board: string): Promise<number | undefined> {
    await this.database.lock(paymentsLock(board));
    const byProvider = groupBy(await this.postings.unregistered(board), (posting) => posting.upi);
    if (byProvider.size === 0) return undefined;
    const catalog = await this.catalogs.current();
    const balances = indexBy(await this.balances.open(board), (balance) => balance.upi);
    const register = await this.database.one<Heading>(
      'INSERT INTO registers (board, register_date) VALUES ($1, $2) RETURNING *',
      [board, this.clock.today()],
    );
    for (const [upi, postings] of byProvider) {
      await this.addPayment(register, catalog.provider(upi), postings, balances.get(upi));
    }
    const details = { payments: byProvider.size };
    await this.audit.record(actor, { action: 'payments.register', subject: String(register.id), board, details });
    return register.id;
  }

  private async addPayment(
    register: Heading,
    provider: Provider,
    postings: Posting[],
    balance: Balance | undefined,
  ): Promise<void> {
    const total = (name: 'claims' | 'reversals' | 'net') => sum(postings.map((posting) => posting[name]));
    const { paymentId: balanceFrom = null, forwarded: broughtBack = 0, settled = 0 } = balance ?? {};
    const due = total('net') - broughtBack + settled;
    const { id } = await this.database.one<{ id: number }>(
      `INSERT INTO payments (register_id, register_date, board, upi, payee, claims, reversals, net, net_by_ledger,
         balance_from, brought_back, settled, forwarded, amount)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14) RETURNING id`,
      [
        register.id,
        register.registerDate,
        register.board,
        provider.upi,
        payeeOf(provider),
        total('claims'),
        total('reversals'),
        total('net'),
        addByLedger(postings),
        balanceFrom,
        broughtBack,
        settled,
        Math.max(-due, 0),
        Math.max(due, 0),
      ],
    );
    await this.postings.register(postings, id);
  }
}
