import {
  type CalendarDate,
  type Cents,
  getOrAdd,
  least,
  minus,
  negate,
  NO_CENTS,
  NO_UNITS,
  plus,
  type Units,
} from '#kernel';
import { type Claim, isLive } from '../claim';
import type { ClaimRow } from '../entities/claim-row.entity';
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
export type Use = Pick<ClaimRow, (typeof USE_FIELDS)[number]>;

export function useOf({ service, result }: Claim): Use {
  const { uci, procedure, serviceDate, serviceEnd, units } = service;
  const { coveredUnits, board, funding, plan, deductible, authorizationNumber } = result;
  return {
    uci,
    procedure,
    serviceDate,
    serviceEnd,
    units,
    coveredUnits,
    board,
    funding,
    plan,
    deductible,
    authorizationNumber,
  };
}

/** The units that a member's live claims used on one day, where they agree in all that a limit asks about. */
export interface DayUse extends Pick<Use, 'board' | 'funding' | 'authorizationNumber'> {
  date: CalendarDate;
  units: Units;
}

/** The units and deductibles that live claims have used, kept up to date as a batch is decided. */
export class BenefitUsage {
  private readonly days = new Map<string, Map<string, DayUse>>();
  private readonly deductibles = new Map<string, { date: CalendarDate; amount: Cents }[]>();
  private readonly freed = new Set<string>();

  constructor(
    readonly isCounted: (procedure: string) => boolean,
    private readonly personOf: (uci: string) => string,
  ) {}

  /** Counts a claim that is new, changed or freed. */
  take(claim: Claim): void {
    this.freed.delete(claim.claimNumber);
    if (isLive(claim)) this.count(useOf(claim), 1);
  }

  /** Stops counting a claim, so that it is not decided against itself. */
  free(claim: Claim): void {
    if (isLive(claim) && !this.freed.has(claim.claimNumber)) this.count(useOf(claim), -1);
    this.freed.add(claim.claimNumber);
  }

  restore(claim: Claim): void {
    if (this.freed.has(claim.claimNumber)) this.take(claim);
  }

  count(use: Use, sign: 1 | -1): void {
    const { board, funding, authorizationNumber } = use;
    const uci = this.personOf(use.uci);
    const signed = <Amount extends number>(amount: Amount): Amount => (sign < 0 ? negate(amount) : amount);
    if (use.deductible > 0) {
      getOrAdd(this.deductibles, `${uci} ${use.plan}`, () => []).push({
        date: use.serviceDate,
        amount: signed(use.deductible),
      });
    }
    if (!this.isCounted(use.procedure)) return;
    const days = getOrAdd(this.days, `${uci} ${use.procedure}`, () => new Map<string, DayUse>());
    let left = use.coveredUnits;
    for (const { date, units } of serviceDays(use)) {
      const key = `${date} ${board} ${funding} ${authorizationNumber}`;
      const day = getOrAdd(days, key, () => ({ date, board, funding, authorizationNumber, units: NO_UNITS }));
      day.units = plus(day.units, signed(least(units, left)));
      left = minus(left, least(units, left));
    }
  }

  unitsUsed(uci: string, procedure: string, counts: (day: DayUse) => boolean): Units {
    let used = NO_UNITS;
    for (const day of this.days.get(`${this.personOf(uci)} ${procedure}`)?.values() ?? [])
      if (counts(day)) used = plus(used, day.units);
    return used;
  }

  deductiblePaid(uci: string, plan: string, counts: (date: CalendarDate) => boolean): Cents {
    let paid = NO_CENTS;
    for (const { date, amount } of this.deductibles.get(`${this.personOf(uci)} ${plan}`) ?? [])
      if (counts(date)) paid = plus(paid, amount);
    return paid;
  }
}
