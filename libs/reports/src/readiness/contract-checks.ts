import type { Contract, Rate } from '#contracts';
import { addDays, type CalendarDate, covers, groupBy } from '#kernel';
import { coversDay } from '#reference';
import { inBrief, isSoon, type ReadinessFinding, type Setup } from './finding';

/** The name under which the starter set gives its made-up rates. */
const SAMPLE_SCHEDULE = 'SAMPLE';

/** A contract's own rates and its schedule's, of any date. */
export type RatesOf = (contract: Contract) => Rate[];

export function ratesByContract({ catalog }: Setup): RatesOf {
  const own = groupBy(catalog.rows.rates, (rate) => rate.contract);
  const scheduled = groupBy(catalog.rows.rates, (rate) => rate.schedule);
  return ({ contract, schedule }) => [
    ...(own.get(contract) ?? []),
    ...(schedule === null ? [] : (scheduled.get(schedule) ?? [])),
  ];
}

export function proceduresPriced(rates: readonly Rate[], date: CalendarDate): Set<string> {
  return new Set(rates.filter((rate) => covers(rate, date)).map((rate) => rate.procedure));
}

export function* contractFindings(setup: Setup, ratesOf: RatesOf): Generator<ReadinessFinding> {
  const { today, contracts } = setup;
  const byProvider = groupBy(contracts, ({ upi }) => upi);
  for (const contract of contracts) {
    const { board, from, to, upi, schedule } = contract;
    const about = { board, subject: `Contract ${contract.contract}` };
    const [rates, day] = [ratesOf(contract), from > today ? from : today];
    if (proceduresPriced(rates, day).size === 0) {
      yield {
        ...about,
        code: 'NO_RATES',
        severity: day === today ? 'problem' : 'notice',
        message: `It has no rates on ${day}, so it pays for nothing.`,
        remedy: 'Import rates for it, or give it a schedule that has some.',
      };
    }
    const ended = rates.filter(
      (rate) =>
        isSoon(rate.to, today) &&
        covers(contract, addDays(rate.to, 1)) &&
        !proceduresPriced(rates, addDays(rate.to, 1)).has(rate.procedure),
    );
    for (const [last, ending] of groupBy(ended, (rate) => rate.to)) {
      yield {
        ...about,
        code: 'RATES_END',
        severity: 'notice',
        message: `It has no rate after ${last} for ${inBrief(ending.map((rate) => rate.procedure))}.`,
        remedy: 'Import the next rates, or later services are denied with NORAT.',
      };
    }
    if (isSoon(to, today) && !byProvider.get(upi)?.some((next) => follows(next, contract, addDays(to, 1)))) {
      yield {
        ...about,
        code: 'CONTRACT_ENDS',
        severity: 'notice',
        message: `It ends on ${to}, and no contract with provider ${upi} follows it.`,
        remedy: 'Import the next contract, or this one again with a later "to".',
      };
    }
    if (schedule === SAMPLE_SCHEDULE) {
      yield {
        ...about,
        code: 'SAMPLE_RATES',
        severity: 'notice',
        message: `It pays the made-up rates of the schedule ${SAMPLE_SCHEDULE}.`,
        remedy: 'Import your own rates under another name, and give the contract that schedule.',
      };
    }
  }
}

function follows(next: Contract, ending: Contract, day: CalendarDate): boolean {
  return (
    covers(next, day) &&
    next.funding === ending.funding &&
    next.program === ending.program &&
    (next.board ?? ending.board) === ending.board &&
    (next.panel ?? ending.panel) === ending.panel
  );
}

/** Rows that no line can reach. A schedule's are told once, however many contracts share it. */
export function* rateFindings({ today, catalog, contracts }: Setup, ratesOf: RatesOf): Generator<ReadinessFinding> {
  const practitioners = (catalog.rows.practitioners ?? []).filter((row) => (row.to ?? today) >= today);
  const byLevel = groupBy(practitioners, (row) => row.level);
  const users = new Map<Rate, Contract[]>();
  for (const contract of contracts) {
    for (const rate of ratesOf(contract))
      if (rate.level !== null && coversDay(rate, today)) users.set(rate, [...(users.get(rate) ?? []), contract]);
  }
  const unreached = [...users].filter(
    ([{ level }, held]) => !byLevel.get(level ?? '')?.some((row) => held.some(({ upi }) => (row.upi ?? upi) === upi)),
  );
  const keyOf = ({ schedule, contract, level }: Rate) => JSON.stringify([schedule, contract, level]);
  for (const rows of groupBy(unreached, ([rate]) => keyOf(rate)).values()) {
    const [[{ schedule, contract, level }, held]] = rows as [[Rate, Contract[]]];
    yield {
      code: 'LEVEL_UNUSED',
      severity: 'problem',
      board: held.every(({ board }) => board === held[0]?.board) ? (held[0]?.board ?? null) : null,
      subject: schedule === null ? `Contract ${contract}` : `Schedule ${schedule}`,
      message: `It has rates for the level ${level}, which no practitioner has there: ${inBrief(rows.map(([rate]) => rate.procedure))}. Those lines get another rate, or none.`,
      remedy: 'Import the practitioners of that level, or correct the level in the rates.',
    };
  }
}
