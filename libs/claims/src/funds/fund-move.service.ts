import { Injectable } from '@nestjs/common';
import { type Actor, inScope, whereInScope } from '#access';
import { AllocationTermsService, CatalogService } from '#contracts';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize } from '#database';
import { type CalendarDate, type Cents, forbidden, formatMoney, groupBy, notFound, sum, unique } from '#kernel';
import { providerLock } from '../ledger/provider-lock';
import { DrawMovingService, type MovedTotal } from './draw-moving.service';
import { FundUseService } from './fund-use.service';
import { toEarlier } from './redraw';

export interface FundMoveFilter {
  board?: string | undefined;
  contract?: string | undefined;
}

/** Null is no fund. */
export interface FundMoveView {
  board: string;
  contract: string;
  fromFund: string | null;
  toFund: string | null;
  claims: number;
  amount: string;
}

/** One day's moves of finalized claims by one person, for the county's books. */
export interface BookedFundMoveView extends FundMoveView {
  postedDate: CalendarDate;
  postedBy: string;
}

export interface Optimization {
  applied: boolean;
  moves: FundMoveView[];
  amount: string;
}

type Totalled<View> = Omit<View, 'amount'> & { amount: Cents };

const shown = <Row extends { amount: Cents }>(row: Row) => ({ ...row, amount: formatMoney(row.amount) });

/** Moves draws to the allocations that come first, and lists the moves that were booked. */
@Injectable()
export class FundMoveService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly terms: AllocationTermsService,
    private readonly fundUses: FundUseService,
    private readonly moving: DrawMovingService,
  ) {}

  /** Each contract is one transaction, so an interrupted run is finished by running it again. */
  async optimize(actor: Actor, request: FundMoveFilter & { apply?: boolean | undefined } = {}): Promise<Optimization> {
    const { board, contract, apply = false } = request;
    if (actor.upi !== null) throw forbidden('This covers a whole board, and your access is limited to one provider.');
    const catalog = await this.catalogs.current();
    if (board !== undefined && !(catalog.findBoard(board) && inScope(actor, { board })))
      throw notFound(`board ${board}`);
    const owned = catalog.budget.allocations
      .map((each) => ({ contract: each.contract, board: catalog.budget.boardOf(each) ?? '' }))
      .filter((each) => inScope(actor, each) && (board ?? each.board) === each.board)
      .filter((each) => (contract ?? each.contract) === each.contract);
    if (contract !== undefined && owned.length === 0) throw notFound(`allocation to contract ${contract}`);
    const moves: Totalled<FundMoveView>[] = [];
    for (const [first, second] of groupBy(owned, (each) => `${each.board}\t${each.contract}`).values()) {
      if (!first || !second) continue;
      const work = () => this.optimizeOne(actor, first.board, first.contract);
      moves.push(...(await (apply ? this.database.transaction(work) : this.database.rehearse(work))));
    }
    return { applied: apply, moves: moves.map(shown), amount: formatMoney(sum(moves.map(({ amount }) => amount))) };
  }

  /** Newest first. */
  async list(actor: Actor, filter: FundMoveFilter & PageRequest = {}): Promise<Page<BookedFundMoveView>> {
    const where = whereInScope(actor).andIfGiven('board = ?', filter.board).andIfGiven('contract = ?', filter.contract);
    const before = where.bind(cursorKey(filter, 'number')[0] ?? Number.MAX_SAFE_INTEGER);
    const grouping = 'posted_date, posted_by, board, contract, from_fund, to_fund';
    const rows = await this.database.query<Totalled<BookedFundMoveView> & { id: number }>(
      `SELECT min(id) AS id, ${grouping}, count(DISTINCT claim_number) AS claims, sum(amount) AS amount
       FROM fund_moves WHERE ${where.sql} GROUP BY ${grouping} HAVING min(id) < ${before}::numeric
       ORDER BY 1 DESC LIMIT ${pageSize(filter) + 1}`,
      where.values,
    );
    return pageOf(
      rows,
      filter,
      ({ id }) => [id],
      ({ postedDate, postedBy, board, contract, fromFund, toFund, claims, amount }) =>
        shown({ postedDate, postedBy, board, contract, fromFund, toFund, claims, amount }),
    );
  }

  private async optimizeOne(actor: Actor, board: string, contract: string): Promise<Totalled<FundMoveView>[]> {
    const upis = await this.terms.providersOf([contract]);
    await this.database.lock(upis.map(providerLock));
    const { budget } = await this.fundUses.lockCeilings(() => upis);
    const totals: MovedTotal[] = [];
    // A move frees room, which a claim that was passed already may be able to use.
    for (let count = -1; count < totals.length;) {
      count = totals.length;
      totals.push(...(await this.moving.move(actor, { board, contract, budget, drawn: true, redraw: toEarlier })));
    }
    return [...groupBy(totals, ({ from, to }) => `${from?.fund}\t${to?.fund}`).values()].map((alike) => {
      const [fromFund = null] = unique(alike.map(({ from }) => from?.fund));
      const [toFund = null] = unique(alike.map(({ to }) => to?.fund));
      const [claims, amount] = [sum(alike.map((each) => each.claims)), sum(alike.map((each) => each.amount))];
      return { board, contract, fromFund, toFund, claims, amount };
    });
  }
}
