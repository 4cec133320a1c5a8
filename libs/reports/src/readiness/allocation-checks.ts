import type { AllocationStanding } from '#claims';
import type { Contract } from '#contracts';
import { addDays, type CalendarDate, covers, formatMoney, groupBy } from '#kernel';
import { proceduresPriced, type RatesOf } from './contract-checks';
import { inBrief, isSoon, type ReadinessFinding, type Setup } from './finding';

/** One board's allocations to one contract are a ceiling. Another board's neither pay nor cap its claims. */
export function* allocationFindings(
  setup: Setup,
  standings: readonly AllocationStanding[],
  ratesOf: RatesOf,
): Generator<ReadinessFinding> {
  const byContract = groupBy(standings, ({ contract }) => contract);
  for (const contract of setup.contracts.filter((each) => covers(each, setup.today))) {
    for (const [board, ceiling] of groupBy(byContract.get(contract.contract) ?? [], (each) => each.board)) {
      for (const finding of ceilingFindings(setup, contract, ceiling, ratesOf)) yield { ...finding, board };
    }
  }
}

function* ceilingFindings(
  { today, catalog, contracts }: Setup,
  held: Contract,
  ceiling: AllocationStanding[],
  ratesOf: RatesOf,
): Generator<Omit<ReadinessFinding, 'board'>> {
  const { contract } = held;
  const priced = [...proceduresPriced(ratesOf(held), today)];
  const paysFor = (allocation: AllocationStanding, procedure: string, date: CalendarDate) =>
    covers(allocation, date) &&
    (allocation.procedure === null || catalog.isProcedure(allocation.procedure, procedure, date));
  const hasRoom = (procedure: string, date: CalendarDate) =>
    ceiling.some((each) => each.left > 0 && paysFor(each, procedure, date));

  const uncovered = priced.filter((procedure) => !ceiling.some((each) => paysFor(each, procedure, today)));
  if (uncovered.length > 0) {
    const what = uncovered.length === priced.length ? 'its services' : inBrief(uncovered);
    yield {
      code: 'NO_ALLOCATION',
      severity: 'problem',
      subject: `Contract ${contract}`,
      message: `It has a ceiling, and no allocation covers ${what} on ${today}. Such claims are denied with OVCAP.`,
      remedy: 'Import an allocation for these dates and procedures, then reprocess.',
    };
  }
  for (const allocation of ceiling.filter((each) => covers(each, today))) {
    const { fund, procedure, amount, left, runsOut, to } = allocation;
    const subject = `Allocation of ${fund} to ${contract}${procedure === null ? '' : ` for ${procedure}`}`;
    const paid = priced.filter((each) => paysFor(allocation, each, today));
    if (left <= 0) {
      const othersPay = paid.every((each) => hasRoom(each, today));
      yield {
        code: 'ALLOCATION_SPENT',
        severity: othersPay ? 'notice' : 'problem',
        subject,
        message: `All of its $${formatMoney(amount)} is drawn. ${othersPay ? "The contract's other allocations pay now." : 'Further claims are denied with OVCAP.'}`,
        remedy: `To pay more from ${fund}, import the allocation again with a larger amount, then reprocess.`,
      };
    } else if (isSoon(runsOut, today) && covers(allocation, runsOut)) {
      yield {
        code: 'ALLOCATION_LOW',
        severity: 'notice',
        subject,
        message: `It has $${formatMoney(left)} left, which lasts until about ${runsOut} at its recent pace.`,
        remedy: 'Raise it, allocate another fund, or tell the provider.',
      };
    }
    if (!isSoon(to, today)) continue;
    const next = addDays(to, 1);
    const goesOn = contracts.some((each) => each.contract === contract && covers(each, next));
    if (goesOn && !paid.every((each) => hasRoom(each, next))) {
      yield {
        code: 'ALLOCATION_ENDS',
        severity: 'notice',
        subject,
        message: `It ends on ${to}, and nothing follows it. Later services will be denied with OVCAP.`,
        remedy: `Import an allocation from ${next}.`,
      };
    }
  }
}
