import { Injectable } from '@nestjs/common';
import { type Actor, inScope } from '#access';
import { type Allocation, AllocationTermsService, type AllocationView, CatalogService } from '#contracts';
import { DatabaseService, type Page } from '#database';
import {
  addDays,
  type CalendarDate,
  type Cents,
  Clock,
  daysBetween,
  formatMoney,
  indexBy,
  minus,
  unique,
} from '#kernel';
import { type HistoryRequest, RecordEditService, type Written } from '#reference';
import { AllocationImportService } from './allocation-import.service';
import { ByAllocation, DRAWS_SQL, eachDrawSql } from './draws';
import { type FundUse, FundUseService } from './fund-use.service';

/** An allocation's pace is that of the services of this many days. */
const PACE_DAYS = 90;
/** Further off than this, a date says nothing. */
const MOST_DAYS_AHEAD = 36_500;

export interface AllocationStanding extends Allocation {
  board: string;
  paid: Cents;
  /** Drawn by claims that have no check yet, less the reversals that have none. */
  pending: Cents;
  left: Cents;
  /** Null where it has no pace, or its dates are over. */
  runsOut: CalendarDate | null;
}

/** The figures are null on one that was replaced. */
export interface AllocationUseView extends AllocationView {
  paid: string | null;
  pending: string | null;
  left: string | null;
  runsOut: CalendarDate | null;
}

export interface AllocationFilter extends HistoryRequest {
  contract?: string | undefined;
  fund?: string | undefined;
}

const PENDING = `SELECT draw.contract, draw.fund, draw.procedure, service_date, sum(draw.amount) AS amount
  FROM claims, ${eachDrawSql(DRAWS_SQL)}
  WHERE upi = ANY($1) AND (posting_id IS NULL OR posting_id = ANY(ARRAY(SELECT id FROM postings WHERE check_date IS NULL)))
  GROUP BY 1, 2, 3, 4`;

/** Allocations with what has become of their money, as staff look them up and set them. */
@Injectable()
export class AllocationService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly catalogs: CatalogService,
    private readonly editor: RecordEditService,
    private readonly terms: AllocationTermsService,
    private readonly importer: AllocationImportService,
    private readonly fundUses: FundUseService,
  ) {}

  async list(actor: Actor, filter: AllocationFilter & { id?: number } = {}): Promise<Page<AllocationUseView>> {
    const where = this.terms
      .visibleTo(actor)
      .andIfGiven('id = ?', filter.id)
      .andIfGiven('contract = ?', filter.contract)
      .andIfGiven('fund = ?', filter.fund);
    const page = await this.terms.store.page(where, filter);
    const listed = new Set(page.items.map(({ id }) => id));
    const standings = indexBy(await this.standings(actor, ({ id }) => listed.has(id)), ({ id }) => id);
    const items = page.items.map((item) => {
      const standing = standings.get(item.id);
      const money = (name: 'paid' | 'pending' | 'left') => (standing ? formatMoney(standing[name]) : null);
      const runsOut = standing?.runsOut ?? null;
      return { ...item, paid: money('paid'), pending: money('pending'), left: money('left'), runsOut };
    });
    return { ...page, items };
  }

  set(actor: Actor, fields: object): Promise<Written<Page<AllocationUseView>>> {
    return this.editor.lay(actor, this.importer, fields, ({ contract }) => this.list(actor, { contract }));
  }

  /** Answers with those that its contract still has. */
  async withdraw(actor: Actor, id: number): Promise<Page<AllocationUseView>> {
    const { contract } = await this.terms.writable(actor, id);
    await this.importer.withdraw(actor, id);
    return this.list(actor, { contract });
  }

  /** Those in force that the actor may see and that are `wanted`, in the order in which claims draw. */
  async standings(actor: Actor, wanted: (allocation: Allocation) => boolean): Promise<AllocationStanding[]> {
    const { budget } = await this.catalogs.current();
    const allocations = budget.allocations
      .map((each) => ({ ...each, board: budget.boardOf(each) ?? '' }))
      .filter((each) => inScope(actor, { board: each.board }) && wanted(each));
    if (allocations.length === 0) return [];
    const today = this.clock.today();
    const since = addDays(today, 1 - PACE_DAYS);
    const upis = await this.terms.providersOf(unique(allocations.map(({ contract }) => contract)));
    const [drawn, recent] = [await this.fundUses.drawn(allocations), await this.fundUses.drawn(allocations, since)];
    const pending = new ByAllocation();
    for (const day of await this.database.query<FundUse>(PENDING, [upis])) {
      const allocation = budget.bearing(day, day.serviceDate);
      if (allocation) pending.add(allocation.id, day.amount);
    }
    return allocations.map((allocation) => {
      const { id, amount, from, to } = allocation;
      const left = minus(amount, drawn.of(id));
      const days = daysBetween(from > since ? from : since, today) + 1;
      const ahead = left <= 0 ? 0 : Math.ceil((left * days) / recent.of(id));
      const runsOut = days > 0 && today <= (to ?? today) && ahead <= MOST_DAYS_AHEAD ? addDays(today, ahead) : null;
      return { ...allocation, paid: minus(drawn.of(id), pending.of(id)), pending: pending.of(id), left, runsOut };
    });
  }
}
