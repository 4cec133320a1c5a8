import fc from 'fast-check';
import { claimOf, contextOf, memberOf, paidClaim, RULES } from '../../../../test/support/deciding';
import { findCoverage } from './coverage';
import { priceClaim } from './price';

// By default the claim is for 4 units of H0004 HE at place 11, and contract C pays 20.00 a unit.

const scaling = (...percents) => ({
  run: () => percents.map((percent) => ({ event: { type: 'scalePrice', params: { percent } } })),
});

async function price({ service = {}, origin = {}, rules = RULES, ...reference }) {
  const claim = claimOf({ billed: 99900, ...service }, { origin });
  const context = contextOf(reference);
  const coverage = findCoverage(claim, memberOf('A-NON 2026-01-01'), context.plans);
  return priceClaim(claim, coverage, { board: 'A', funding: 'NON' }, {}, context, rules);
}

const scheduled = (row) => ({ contract: '', schedule: 'S', ...row });
const ON_SCHEDULE = [{ schedule: 'S', percent: 9000 }];
const PROGRAMS = [{}, { contract: 'Y', program: 'YOUTH', priority: 2 }];
const TWO = { modifiers: ['HE', 'GT'] };

// prettier-ignore
test.each([
  ['modifiers in any order', { service: TWO, rates: [{ modifiers: ['HE'] }, { modifiers: ['GT', 'HE'], rate: 3000 }] }, 12000],
  ['not a row with a modifier that the line lacks', { rates: [{}, { modifiers: ['GT', 'HE'], rate: 3000 }] }, 8000],
  ['`modifier` only as the first', { service: TWO, rates: [{}, { modifier: 'GT', rate: 3000 }] }, 8000],
  ['`modifier` counted as one', { service: TWO, rates: [{ modifiers: ['GT'] }, { modifier: 'HE', modifiers: ['GT'], rate: 3000 }] }, 12000],
  ['a modifier before a place', { rates: [{ places: ['11'] }, { modifiers: ['HE'], rate: 3000 }] }, 12000],
  ['a place before none', { rates: [{}, { places: ['11', '53'], rate: 3000 }, { places: ['12'], rate: 1 }] }, 12000],
  ['the lowest of equals, however many places it lists', { rates: [{ places: ['11', '12'], rate: 3000 }, { places: ['11'], rate: 2500 }] }, 10000],
  ['each step of the units', { rates: [{}, { afterUnits: 1000, rate: 1000 }, { afterUnits: 2500, rate: 100 }] }, 2000 + 1500 + 150],
  ['a higher rate for later units', { rates: [{}, { afterUnits: 3000, rate: 5000 }] }, 11000],
  ['a closer row for all its units', { rates: [{ modifiers: ['HE'], rate: 500 }, {}, { afterUnits: 1000, rate: 1000 }] }, 2000],
  ['nothing with only a row for later units', { rates: [{ afterUnits: 1000 }] }, 0],
  ['a case once', { rates: [{ basis: 'case' }, { afterUnits: 1000, rate: 1000 }] }, 2000],
  ['a share of the schedule, rounded once', { contracts: ON_SCHEDULE, rates: [scheduled({ rate: 7116 })] }, 25618],
  ["a share of the schedule's case rate", { contracts: ON_SCHEDULE, rates: [scheduled({ basis: 'case' })] }, 1800],
  ["its own in full, before the schedule's closer row", { contracts: ON_SCHEDULE, rates: [{}, scheduled({ modifiers: ['HE'], rate: 1 })] }, 8000],
  ['the schedule up to its own row for later units', { contracts: ON_SCHEDULE, rates: [scheduled({}), { afterUnits: 3000, rate: 1000 }] }, 6400],
  ['no schedule that the contract does not name', { rates: [scheduled({})] }, 0],
  ['the first program', { contracts: PROGRAMS, rates: [{}, { contract: 'Y', rate: 1000 }] }, 8000],
  ['the next program that has a rate', { contracts: PROGRAMS, rates: [{ contract: 'Y', rate: 1000 }] }, 4000],
  ['CN104 before a note', { origin: { namedContract: 'Y', contractNote: 'C' }, contracts: PROGRAMS, rates: [{}, { contract: 'Y', rate: 1000 }] }, 4000],
  ['nothing on a named contract with no rate', { origin: { namedContract: 'Y' }, contracts: PROGRAMS }, 0],
  ['by priority where the name is no contract', { origin: { namedContract: 'Z' }, contracts: PROGRAMS }, 8000],
  ["no statewide contract behind the board's own, even by name", { origin: { namedContract: 'S' }, contracts: [{}, { contract: 'S', board: null }], rates: [{ contract: 'S' }] }, 0],
  // 4 × 10.01 × 0.9 × 0.85 × 0.5 is 15.3153.
  ['every scaling, rounded once', { rules: scaling(85, 50), contracts: ON_SCHEDULE, rates: [scheduled({ rate: 1001 })] }, 1532],
  ['the scaled price against what was billed', { rules: scaling(50), service: { billed: 5000 } }, 4000],
])('it pays %s', async (_, setting, allowed) => {
  expect((await price(setting)).allowed).toBe(allowed);
});

test('the units that a limit leaves are the first ones', async () => {
  const { allowedFor } = await price({ rates: [{}, { afterUnits: 2000, rate: 1000 }] });
  const day = (units) => ({ date: '2026-10-05', units });
  expect([allowedFor([day(2000)]), allowedFor([day(2000), day(1000)])]).toEqual([4000, 5000]);
});

test('a claim with one contract and one rate keeps nothing more', async () => {
  expect((await price({})).pricing).toBeNull();
});

test('whatever comes and goes, at most six units are paid in full, and deciding each claim again settles', async () => {
  const events = fc.array(fc.tuple(fc.nat(4), fc.nat(8)), { maxLength: 12 });
  const property = fc.asyncProperty(events, async (changes) => {
    const context = contextOf({ rates: [{}, { afterUnits: 6000, rate: 1000 }] });
    const live = new Map();
    const decide = async (number, units) => {
      const before = live.get(number);
      if (before) context.usage.free(before);
      live.delete(number);
      if (units === 0) return;
      const claim = paidClaim({ units, billed: 99900 }, {}, { claimNumber: `1000000${number}000` });
      const coverage = findCoverage(claim, memberOf('A-NON 2026-01-01'), context.plans);
      const { allowed, pricing } = await priceClaim(
        claim,
        coverage,
        { board: 'A', funding: 'NON' },
        {},
        context,
        RULES,
      );
      live.set(number, { ...claim, result: { ...claim.result, allowed, pricing } });
      context.usage.take(live.get(number));
    };
    const total = (of) => [...live.values()].reduce((sum, claim) => sum + of(claim), 0);
    const owed = () =>
      total(({ service }) => service.units) +
      Math.min(
        total(({ service }) => service.units),
        6000,
      );
    const paid = () => total(({ result }) => result.allowed);
    for (const [number, units] of changes) {
      await decide(number, units * 1000);
      expect(paid()).toBeLessThanOrEqual(owed());
    }

    const inOrder = [...live].sort(([a], [b]) => a - b);
    for (const [, claim] of inOrder) context.usage.free(claim);
    for (const [number, { service }] of inOrder) await decide(number, service.units);
    expect(paid()).toBe(owed());
    const amounts = () => inOrder.map(([number]) => live.get(number).result.allowed);
    const settled = amounts();
    for (const [number, { service }] of inOrder.toReversed()) await decide(number, service.units);
    expect(amounts()).toEqual(settled);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
