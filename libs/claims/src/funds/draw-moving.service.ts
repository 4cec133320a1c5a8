import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { type Allocation, AllocationTermsService, type Budget } from '#contracts';
import { columnsOf, DatabaseService, Where } from '#database';
import { type Cents, Clock, formatDollars, formatMoney, getOrAdd, minus, negate, NO_CENTS, plus } from '#kernel';
import { type Claim, isFinalized, LIVE_SQL, revised } from '../claim';
import type { LedgerEntry } from '../ledger/ledger-batch';
import { LedgerService } from '../ledger/ledger.service';
import { ByAllocation, drawOn, DRAWS_SQL, drawsOf } from './draws';
import { FundMoveEntity } from './fund-move.entity';
import { FundUseService } from './fund-use.service';
import type { Holder, Redraw, Shift } from './redraw';

const MOVES = columnsOf(FundMoveEntity).omit('id');

/** What moved from one allocation to another. */
export interface MovedTotal extends Shift {
  claims: number;
}

export interface Moving {
  board: string;
  contract: string;
  budget: Budget;
  /** The claims that have draws, or those that have none. */
  drawn: boolean;
  redraw: Redraw;
}

function describeShift({ from, to, amount }: Shift): string {
  const dollars = formatDollars(amount);
  if (!from) return `${dollars} is charged to fund ${to?.fund}.`;
  return to ? `${dollars} moves from fund ${from.fund} to ${to.fund}.` : `${dollars} is taken off fund ${from.fund}.`;
}

/** Changes which allocations bear a contract's claims, oldest claim first. No net changes. */
@Injectable()
export class DrawMovingService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly terms: AllocationTermsService,
    private readonly ledger: LedgerService,
    private readonly fundUses: FundUseService,
  ) {}

  /** For one who holds the contract's providers alone, and its ceiling. */
  async move(actor: Actor, moving: Moving): Promise<MovedTotal[]> {
    const { board, contract, budget, redraw } = moving;
    const drawn = await this.fundUses.drawn(budget.of(contract));
    const room = new ByAllocation(budget.of(contract).map(({ id, amount }) => [id, minus(amount, drawn.of(id))]));
    const where = new Where()
      .and(`board = ? AND upi = ANY(?) AND ${LIVE_SQL} AND net > 0`, board, await this.terms.providersOf([contract]))
      .and('contract_id IN (SELECT contract_id FROM contract_rows WHERE contract = ?)', contract)
      .and(`(coalesce(${DRAWS_SQL}, '[]') <> '[]') = ?`, moving.drawn);
    const totals = new Map<string, MovedTotal>();
    for await (const claims of this.ledger.stream(where)) {
      const moved = claims.flatMap((claim) => {
        const holder = holderOf(claim, moving);
        const shifts = redraw(holder, room);
        return shifts.length > 0 ? { claim, shifts, entry: entryOf(claim, holder, shifts, moving) } : [];
      });
      for (const { from, to, amount } of moved.flatMap(({ shifts }) => shifts)) {
        const total = getOrAdd(totals, `${from?.id} ${to?.id}`, () => ({ from, to, amount: NO_CENTS, claims: 0 }));
        Object.assign(total, { amount: plus(total.amount, amount), claims: total.claims + 1 });
      }
      await this.ledger.save(actor, { entries: moved.map(({ entry }) => entry) });
      await this.database.copy(
        MOVES,
        moved.flatMap(({ claim, shifts }) => this.journalOf(actor, claim, contract, shifts)),
      );
    }
    await this.audit.record(
      actor,
      [...totals.values()].map(({ from, to, amount, claims }) => {
        const details = { from: from?.fund, to: to?.fund, amount: formatMoney(amount), claims };
        return { action: 'funds.move', subject: contract, board, details };
      }),
    );
    return [...totals.values()];
  }

  /** A claim that is not finalized needs no entry: its register will give its funds as they then stand. */
  private journalOf(actor: Actor, claim: Claim, contract: string, shifts: Shift[]): Omit<FundMoveEntity, 'id'>[] {
    const { claimNumber, result, service } = claim;
    const whose = { claimNumber, board: result.board, upi: service.upi, contract };
    const posted = { postedDate: this.clock.today(), postedBy: actor.name };
    return shifts
      .filter(({ from, to }) => isFinalized(claim) && from?.fund !== to?.fund)
      .map(({ from, to, amount }) => ({
        ...whose,
        fromFund: from?.fund ?? null,
        toFund: to?.fund ?? null,
        amount,
        ...posted,
      }));
  }
}

function holderOf({ service, result }: Claim, { board, contract, budget }: Moving): Holder {
  const date = service.serviceDate;
  const held = drawsOf(result).flatMap((draw) => {
    const allocation = budget.bearing(draw, date);
    return allocation ? { allocation, amount: draw.amount } : [];
  });
  return {
    net: result.net,
    covering: budget.covering({ contract, board, procedure: service.procedure, date }) ?? [],
    held,
  };
}

function entryOf(claim: Claim, { held }: Holder, shifts: Shift[], { budget, contract }: Moving): LedgerEntry {
  const amounts = new ByAllocation();
  const add = (allocation: Allocation | null, amount: Cents) => allocation && amounts.add(allocation.id, amount);
  for (const { allocation, amount } of held) add(allocation, amount);
  for (const { from, to, amount } of shifts) {
    add(from, negate(amount));
    add(to, amount);
  }
  const draws = budget
    .of(contract)
    .flatMap((each) => (amounts.of(each.id) > 0 ? drawOn(each, amounts.of(each.id)) : []));
  const finalized = isFinalized(claim);
  const result = finalized ? { movedDraws: draws } : { draws: draws.length > 0 ? draws : null };
  const summary = shifts.map(describeShift).join(' ');
  const event = { claimNumber: claim.claimNumber, action: 'moveFunds', reason: null, note: null, summary, finalized };
  return { before: claim, after: revised(claim, { result }), event };
}
