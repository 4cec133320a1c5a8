import { required } from '#kernel';
import { type Contract, CONTRACT_CHOICE, type ContractQuery } from './entities/contract.entity';
import { type Rate, RATE_CHOICE, type RateQuery } from './entities/rate.entity';

/** What a rate is asked for with, whoever's it is. */
export type LineToPrice = Omit<RateQuery, 'contract' | 'schedule' | 'modifier' | 'places'> & { place: string };

/** How many of a day's units come before those that a row prices. */
export const thresholdOf = ({ afterUnits }: Pick<Rate, 'afterUnits'>): number => afterUnits ?? 0;

/** Finds the contracts and rates that fit a line, each in the order in which they win. */
export class PriceList {
  private readonly fittingContracts: (query: ContractQuery) => Contract[];
  private readonly fittingRates: (query: RateQuery) => Rate[];
  private readonly tiered: Set<string>;

  constructor(contracts: readonly Contract[], rates: readonly Rate[]) {
    const latestFirst = contracts.toSorted((a, b) => b.from.localeCompare(a.from) || b.id - a.id);
    this.fittingContracts = CONTRACT_CHOICE.allFitting(CONTRACT_CHOICE.mostSpecificFirst(latestFirst));
    const lowestFirst = rates.toSorted((a, b) => thresholdOf(b) - thresholdOf(a) || a.rate - b.rate || a.id - b.id);
    this.fittingRates = RATE_CHOICE.allFitting(RATE_CHOICE.mostSpecificFirst(lowestFirst));
    this.tiered = new Set(rates.filter((rate) => thresholdOf(rate) > 0).map((rate) => rate.procedure));
  }

  /**
   * One for each program: the board's own before a statewide one, and one for the member's panel before one for any.
   * Programs come by priority, and then by name, after the contract that has none.
   */
  contractsFor(query: ContractQuery): Contract[] {
    const fitting = this.fittingContracts(query);
    if (fitting.length < 2) return fitting;
    return fitting
      .filter((contract) => contract === fitting.find(({ program }) => program === contract.program))
      .sort((a, b) => a.priority - b.priority || (a.program ?? '').localeCompare(b.program ?? ''));
  }

  /** The contract's own and then its schedule's. A unit goes to the first whose threshold it is past. */
  ratesFor({ contract, schedule }: Contract, { procedure, modifiers, place, level, date }: LineToPrice): Rate[] {
    const modifier = modifiers[0] ?? null;
    const query = { contract, schedule: null, procedure, modifier, modifiers, places: place, level, date };
    const own = this.fittingRates(query);
    return schedule === null ? own : [...own, ...this.fittingRates({ ...query, contract: '', schedule })];
  }

  /** Some row prices it by how many units came before. */
  isTiered(procedure: string): boolean {
    return this.tiered.has(procedure);
  }
}

const SPECIFIC_BY: Record<string, string> = {
  modifier: 'the row with the most modifiers wins',
  level: "a row for the practitioner's level wins",
  places: 'a row for the place wins',
};

/** Why one of two rows that fit a unit comes first. */
export function whyRateWins(winner: Rate, other: Rate): string {
  if (winner.schedule !== other.schedule) return "a contract's own rates come before its schedule's";
  const [column] = RATE_CHOICE.deciding(winner, other);
  if (column) return required(SPECIFIC_BY[column.key], `words for ${column.name}`);
  if (thresholdOf(winner) !== thresholdOf(other)) return 'the row for the later units wins';
  return 'of rows that fit equally well, the lowest rate wins';
}
