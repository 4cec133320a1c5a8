import { Injectable } from '@nestjs/common';
import { type Allocation, type Catalog, CatalogService } from '#contracts';
import { columnsOf, DatabaseService } from '#database';
import { type CalendarDate, type Cents, getOrAdd, negate, NO_CENTS, plus } from '#kernel';
import type { Claim } from '../claim';
import type { LedgerEntry } from '../ledger/ledger-batch';
import { providerLock } from '../ledger/provider-lock';
import { Ceilings, type Rationing } from './ceilings';
import { ByAllocation, drawsHeldBy } from './draws';
import { FundUseEntity } from './fund-use.entity';

export type FundUse = Omit<FundUseEntity, 'id'>;

const USES = columnsOf(FundUseEntity).omit('id');
const DAY = 'contract, fund, procedure, service_date';

/** Whatever decides claims shares this lock, and a change to allocations takes it alone. */
const ALLOCATIONS_LOCK = 'allocations';
const ceilingLock = (contract: string) => `ceiling of contract ${contract}`;

const MERGE_DAYS = `WITH merged AS (
    DELETE FROM fund_uses WHERE id = ANY(ARRAY(
      SELECT unnest(array_agg(id)) FROM fund_uses WHERE contract = ANY($1) GROUP BY ${DAY} HAVING count(*) > 1))
    RETURNING *)
  INSERT INTO fund_uses (${DAY}, amount) SELECT ${DAY}, sum(amount) FROM merged GROUP BY ${DAY} HAVING sum(amount) <> 0`;

const DRAWN = `SELECT id, (
    SELECT coalesce(sum(amount), 0) FROM fund_uses used
    WHERE used.contract = given.contract AND used.fund = given.fund AND used.procedure IS NOT DISTINCT FROM given.procedure
      AND service_date BETWEEN given."from" AND coalesce(given."to", 'infinity')) AS drawn
  FROM json_to_recordset($1) AS given (id integer, contract text, fund text, procedure text, "from" date, "to" date)`;

/**
 * What claims have drawn, by the day of service, so that an allocation's use is a sum over its days and not over the
 * ledger. Writers only add rows: a test file or a reversal then waits for nobody, and holds nobody up.
 */
@Injectable()
export class FundUseService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
  ) {}

  /**
   * Until the transaction ends, no other can draw on these providers' allocations, or change any. Call it after locking
   * members and providers, and once for all that the transaction will decide. Gives the catalog as it then stands.
   */
  async lockCeilings(upisIn: (catalog: Catalog) => readonly string[]): Promise<Catalog> {
    await this.database.lock(ALLOCATIONS_LOCK, 'shared');
    const catalog = await this.catalogs.current();
    const contracts = catalog.budget.allocations.length > 0 ? catalog.budget.contractsOf(upisIn(catalog)) : [];
    if (contracts.length === 0) return catalog;
    await this.database.lock(contracts.map(ceilingLock));
    await this.database.execute(MERGE_DAYS, [contracts]);
    return catalog;
  }

  /** For one who changes allocations, and perhaps the draws of these providers' claims. */
  async lockAllocations(upis: readonly string[]): Promise<void> {
    await this.database.lock(upis.map(providerLock));
    await this.database.lock(ALLOCATIONS_LOCK);
  }

  async ceilingsOf(
    { budget }: Catalog,
    upis: readonly string[],
    stored: readonly Claim[],
    rationing?: Rationing,
  ): Promise<Ceilings | undefined> {
    const allocations = budget.contractsOf(upis).flatMap((contract) => budget.of(contract));
    return allocations.length > 0 ? new Ceilings(budget, await this.drawn(allocations), stored, rationing) : undefined;
  }

  /** With `since`, only for the services from that day. */
  async drawn(allocations: readonly Allocation[], since?: CalendarDate): Promise<ByAllocation> {
    const given = allocations.map((each) => (since && since > each.from ? { ...each, from: since } : each));
    const rows = await this.database.query<{ id: number; drawn: Cents }>(DRAWN, [JSON.stringify(given)]);
    return new ByAllocation(rows.map(({ id, drawn }) => [id, drawn]));
  }

  /** In the order of their days. */
  days(contracts: readonly string[]): Promise<FundUse[]> {
    return this.database.query(
      `SELECT ${DAY}, sum(amount) AS amount FROM fund_uses WHERE contract = ANY($1)
       GROUP BY ${DAY} HAVING sum(amount) <> 0 ORDER BY service_date`,
      [contracts],
    );
  }

  /** `rows` have each claim once: as it is stored, and as it ends up. */
  book(rows: readonly LedgerEntry[]): Promise<void> {
    const days = new Map<string, FundUse>();
    const count = (claim: Claim, sign: 1 | -1) => {
      const { serviceDate } = claim.service;
      for (const { contract, fund, procedure, amount } of drawsHeldBy(claim)) {
        const key = [contract, fund, procedure, serviceDate].join('\t');
        const day = getOrAdd(days, key, () => ({ contract, fund, procedure, serviceDate, amount: NO_CENTS }));
        day.amount = plus(day.amount, sign < 0 ? negate(amount) : amount);
      }
    };
    for (const { before, after } of rows) {
      if (before) count(before, -1);
      count(after, 1);
    }
    const changed = [...days.values()].filter(({ amount }) => amount !== 0);
    return this.database.copy(USES, changed);
  }
}
