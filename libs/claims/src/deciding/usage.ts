import { type CalendarDate, type Cents, getOrAdd, type Units } from '#kernel';
import { type Claim, isLive } from '../claim';
import { serviceDays } from './service-days';

export const USE_FIELDS = [
  'uci',
  'procedure',
  'serviceDate',
  'serviceEnd',
  'units',
  'coveredUnits',
  'board',
  'funding',
  'plan',
  'deductible',
  'authorizationNumber',
] as const;

/** What one live claim has used. */
export type Use = Pick<Claim, (typeof USE_FIELDS)[number]>;

/** The units that a member's live claims used on one day, where they agree in all that a limit asks about. */
export interface DayUse extends Pick<Use, 'board' | 'funding' | 'authorizationNumber'> {
  date: CalendarDate;
  units: Units;
}

/** The units and deductibles that live claims have used, kept up to date as a batch is decided. */
export class BenefitUsage {
  private readonly tallies = new Map<string, Map<string, DayUse>>();
  private readonly deductibles = new Map<string, { date: CalendarDate; amount: Cents }[]>();
  private readonly freed = new Set<string>();

  constructor(readonly isCounted: (procedure: string) => boolean) {}

  /** Counts a claim that is new, changed or freed. */
  take(claim: Claim): void {
    this.freed.delete(claim.claimNumber);
    if (isLive(claim)) this.count(claim, 1);
  }

  /** Stops counting a claim, so that it is not decided against itself. */
  free(claim: Claim): void {
    if (isLive(claim) && !this.freed.has(claim.claimNumber)) this.count(claim, -1);
    this.freed.add(claim.claimNumber);
  }

  restore(claim: Claim): void {
    if (this.freed.has(claim.claimNumber)) this.take(claim);
  }

  count(use: Use, sign: 1 | -1): void {
    const { uci, board, funding, authorizationNumber } = use;
    if (use.deductible > 0) {
      getOrAdd(this.deductibles, `${uci} ${use.plan}`, () => []).push({
        date: use.serviceDate,
        amount: sign * use.deductible,
      });
    }
    if (!this.isCounted(use.procedure)) return;
    const tallies = getOrAdd(this.tallies, `${uci} ${use.procedure}`, () => new Map<string, DayUse>());
    let left = use.coveredUnits;
    for (const { date, units } of serviceDays(use)) {
      const key = `${date} ${board} ${funding} ${authorizationNumber}`;
      getOrAdd(tallies, key, () => ({ date, board, funding, authorizationNumber, units: 0 })).units +=
        sign * Math.min(units, left);
      left -= Math.min(units, left);
    }
  }

  unitsUsed(uci: string, procedure: string, counts: (tally: DayUse) => boolean): Units {
    let used = 0;
    for (const tally of this.tallies.get(`${uci} ${procedure}`)?.values() ?? []) if (counts(tally)) used += tally.units;
    return used;
  }

  deductiblePaid(uci: string, plan: string, counts: (date: CalendarDate) => boolean): Cents {
    let paid = 0;
    for (const { date, amount } of this.deductibles.get(`${uci} ${plan}`) ?? []) if (counts(date)) paid += amount;
    return paid;
  }
}
