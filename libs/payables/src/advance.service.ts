import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import type { Account } from '#claims';
import { CatalogService } from '#contracts';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize, Where } from '#database';
import {
  canonicalId,
  type Cents,
  Clock,
  formatDollars,
  formatMoney,
  groupBy,
  invalid,
  notFound,
  Refusal,
  required,
} from '#kernel';
import { type AdvanceStanding, advanceStandingOf } from './advances';
import { type BalanceFilter, whereAccounts } from './balance.service';
import { boardsToRun, paymentsLock } from './board-run';
import { AdvanceEntity, ADVANCES } from './entities/advance.entity';
import type { AdvancePart } from './entities/payment.entity';
import { printableReference, requiredNote } from './note';

export interface AdvanceRequest {
  contract: string;
  amount: Cents;
  reference: string;
  /** Needed only for a statewide contract, by one who has no board. */
  board?: string | undefined;
  note?: string | undefined;
}

export interface AdvanceView extends Omit<AdvanceEntity, 'amount'> {
  amount: string;
  /** `due` waits for a register, and `dueBack` for one that takes back what was not earned. */
  status: 'due' | 'outstanding' | 'earned' | 'dueBack' | 'cancelled';
  earned: string;
  takenBack: string;
  outstanding: string;
}

function statusOf({ advance, paid, outstanding }: AdvanceStanding): AdvanceView['status'] {
  if (advance.cancelledDate !== null) return outstanding > 0 ? 'dueBack' : 'cancelled';
  if (paid === 0) return 'due';
  return outstanding > 0 ? 'outstanding' : 'earned';
}

function advanceView(standing: AdvanceStanding): AdvanceView {
  const { advance, earned, takenBack, outstanding } = standing;
  return {
    ...advance,
    amount: formatMoney(advance.amount),
    status: statusOf(standing),
    earned: formatMoney(earned),
    takenBack: formatMoney(takenBack),
    outstanding: formatMoney(outstanding),
  };
}

/** Advances. Each register works out what it pays, earns down and takes back, so a void undoes that by itself. */
@Injectable()
export class AdvanceService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  /** Newest first. */
  async list(
    actor: Actor,
    filter: BalanceFilter & PageRequest & { contract?: string | undefined } = {},
  ): Promise<Page<AdvanceView>> {
    const where = whereAccounts(actor, filter)
      .andIfGiven('contract = ?', filter.contract)
      .andIfGiven('id < ?::numeric', cursorKey(filter, 'number')[0]);
    const standings = await this.read(where, `DESC LIMIT ${pageSize(filter) + 1}`);
    return pageOf(standings, filter, ({ advance }) => [advance.id], advanceView);
  }

  async post(actor: Actor, request: AdvanceRequest): Promise<AdvanceView> {
    const { contract, amount, note = null } = request;
    const reference = printableReference(request.reference);
    if (amount <= 0) throw invalid('The amount must be more than zero.');
    const account = await this.accountOf(actor, request);
    return this.database.transaction(async () => {
      await this.database.lock(paymentsLock(account.board));
      refuseRepeat(await this.standingsOf(account), contract, reference);
      const advances = this.database.repository(AdvanceEntity);
      const posted = { postedDate: this.clock.today(), postedBy: actor.name };
      const advance = advances.create({ ...account, contract, amount, reference, note, ...posted });
      await advances.insert(advance);
      const details = { advance: advance.id, amount: formatMoney(amount), reference };
      await this.audit.record(actor, { action: 'advance.post', subject: contract, board: account.board, details });
      return advanceView(await this.find(actor, advance.id));
    });
  }

  /** One that no register has paid is dropped. Of one that was paid, the next register takes back what is not earned. */
  async cancel(actor: Actor, id: number, note: string): Promise<AdvanceView> {
    const cancelNote = requiredNote(note);
    const { board, contract } = (await this.find(actor, id)).advance;
    boardsToRun(actor, await this.catalogs.current(), board);
    return this.database.transaction(async () => {
      await this.database.lock(paymentsLock(board));
      const standing = await this.find(actor, id);
      const { cancelledDate } = standing.advance;
      if (cancelledDate !== null)
        throw new Refusal('ALREADY_UNDONE', `Advance ${id} was cancelled on ${cancelledDate}.`);
      if (statusOf(standing) === 'earned')
        throw new Refusal(
          'ALREADY_EARNED',
          `Claims have earned all of advance ${id}, so there is nothing to take back.`,
        );
      const cancelled = { cancelledDate: this.clock.today(), cancelledBy: actor.name, cancelNote };
      await this.database.repository(AdvanceEntity).update({ id }, cancelled);
      const details = { advance: id, outstanding: formatMoney(standing.outstanding) };
      await this.audit.record(actor, { action: 'advance.cancel', subject: contract, board, details });
      return advanceView(await this.find(actor, id));
    });
  }

  /** By provider, oldest first. It applies no scope. */
  async standings(board: string): Promise<Map<string, AdvanceStanding[]>> {
    return groupBy(await this.read(new Where().and('board = ?', board)), ({ advance }) => advance.upi);
  }

  standingsOf({ board, upi }: Account): Promise<AdvanceStanding[]> {
    return this.read(new Where().and('board = ? AND upi = ?', board, upi));
  }

  private async find(actor: Actor, id: number): Promise<AdvanceStanding> {
    const [standing] = await this.read(whereInScope(actor).and('id = ?', id));
    if (!standing) throw notFound(`advance ${id}`);
    return standing;
  }

  private async read(where: Where, order = ''): Promise<AdvanceStanding[]> {
    const rows = await this.database.query<AdvanceEntity & { parts: AdvancePart[] | null }>(
      `SELECT ${ADVANCES.sql}, (
         SELECT jsonb_agg(part) FROM payments, jsonb_array_elements(advance_parts) part
         WHERE (payments.board, payments.upi) = (advances.board, advances.upi) AND advance_parts <> '[]'
           AND void_date IS NULL AND (part ->> 'advance')::integer = advances.id) AS parts
       FROM advances WHERE ${where.sql} ORDER BY id ${order}`,
      where.values,
    );
    return rows.map(({ parts, ...advance }) => advanceStandingOf(advance, parts ?? []));
  }

  /** The contract's holder today, else its last one, else its first. */
  private async accountOf(actor: Actor, { contract, board: named }: AdvanceRequest): Promise<Account> {
    const catalog = await this.catalogs.current();
    boardsToRun(actor, catalog, named);
    const periods = catalog.rows.contracts
      .filter((row) => row.contract === contract && (row.board === null || inScope(actor, { board: row.board })))
      .sort((a, b) => a.from.localeCompare(b.from));
    if (periods.length === 0) throw notFound(`contract ${contract}`);
    const terms = required(periods.findLast(({ from }) => from <= this.clock.today()) ?? periods[0], 'a period');
    const board = terms.board ?? named ?? actor.board;
    if (board === null) throw invalid(`Contract ${contract} is statewide. Name the board that pays the advance.`);
    if ((named ?? board) !== board) throw invalid(`Contract ${contract} is board ${board}'s, not board ${named}'s.`);
    return { board, upi: terms.upi };
  }
}

/** One that was cancelled may be posted again, as for another amount. */
function refuseRepeat(standings: AdvanceStanding[], contract: string, reference: string): void {
  const same = standings.find(({ advance }) => {
    const stands = advance.cancelledDate === null && advance.contract === contract;
    return stands && canonicalId(advance.reference) === canonicalId(reference);
  })?.advance;
  if (!same) return;
  const message = `Advance ${reference} on contract ${contract} was posted on ${same.postedDate}, for ${formatDollars(same.amount)}.`;
  throw new Refusal('ALREADY_POSTED', message);
}
