import { type CalendarDate, covers, groupBy, indexBy, unique } from '#kernel';
import { type Allocation, type AllocationKey, isSameAllocation } from './entities/allocation.entity';
import type { Contract } from './entities/contract.entity';
import type { Fund } from './entities/fund.entity';

/** As much of the catalog as a budget reads. */
interface BudgetSource {
  rows: { funds?: Fund[]; allocations?: Allocation[]; contracts: Contract[] };
  isProcedure(procedureOrSet: string, procedure: string, date: CalendarDate): boolean;
}

export interface AllocationQuery {
  contract: string;
  board: string;
  procedure: string;
  date: CalendarDate;
}

/** Among equals, money that expires sooner or fits fewer services is spent first. */
function drawnOnFirst(a: Allocation, b: Allocation): number {
  return (
    a.priority - b.priority ||
    (a.to ?? '9999-12-31').localeCompare(b.to ?? '9999-12-31') ||
    Number(a.procedure === null) - Number(b.procedure === null) ||
    `${a.fund} ${a.procedure}`.localeCompare(`${b.fund} ${b.procedure}`)
  );
}

/** The catalog's funds and allocations. Every list is in the order in which claims draw. */
export class Budget {
  readonly funds: ReadonlyMap<string, Fund>;
  readonly allocations: readonly Allocation[];
  private readonly byContract: Map<string, Allocation[]>;

  constructor(private readonly catalog: BudgetSource) {
    this.funds = indexBy(catalog.rows.funds ?? [], (row) => row.fund);
    this.allocations = (catalog.rows.allocations ?? []).toSorted(drawnOnFirst);
    this.byContract = groupBy(this.allocations, (row) => row.contract);
  }

  of(contract: string): readonly Allocation[] {
    return this.byContract.get(contract) ?? [];
  }

  /** Those of the providers' contracts that have an allocation. */
  contractsOf(upis: readonly string[]): string[] {
    if (this.allocations.length === 0) return [];
    const wanted = new Set(upis);
    const held = this.catalog.rows.contracts.filter(
      ({ contract, upi }) => wanted.has(upi) && this.byContract.has(contract),
    );
    return unique(held.map(({ contract }) => contract));
  }

  boardOf({ fund }: Pick<Allocation, 'fund'>): string | undefined {
    return this.funds.get(fund)?.board;
  }

  /** Undefined where there is no ceiling. One board's funds neither pay nor cap another's claims under the contract. */
  covering({ contract, board, procedure, date }: AllocationQuery): Allocation[] | undefined {
    const own = this.byContract.get(contract)?.filter((row) => this.boardOf(row) === board);
    if (!own?.length) return undefined;
    return own.filter(
      (row) =>
        covers(row, date) && (row.procedure === null || this.catalog.isProcedure(row.procedure, procedure, date)),
    );
  }

  /** The one that now bears what was drawn for a service of that date. */
  bearing(key: AllocationKey, date: CalendarDate): Allocation | undefined {
    return this.of(key.contract).find((row) => isSameAllocation(row, key) && covers(row, date));
  }
}
