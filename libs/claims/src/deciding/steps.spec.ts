import {
  BOARD,
  claimOf,
  contextOf,
  memberOf,
  paidClaim,
  PLANS,
  PROCEDURE,
  RULES,
} from '../../../../test/support/deciding';
import { costSharing, NO_COST_SHARING, workAmounts } from './amounts';
import { findCoverage } from './coverage';
import { decide } from './decide';
import { fund } from './funding';
import { measureRoom } from './limits';
import { priceClaim } from './price';
import { daysPaid } from './service-days';
import { check } from './verdict';

const MEMBER = memberOf('A-NON 2026-01-01');
/** Five days, at a unit a day. */
const STAY = { serviceEnd: '2026-10-09', units: 5000, billed: 50000 };

// prettier-ignore
test.each([
  ['in a span', {}, ['A-NON 2026-01-01'], ['covered', 'A-NON', 1, null]],
  ['on its last day', {}, ['A-NON 2026-01-01 2026-10-05'], ['covered', 'A-NON', 1, null]],
  ['before the first', {}, ['A-NON 2026-10-06'], ['before', undefined, 1, null]],
  ['after the last', {}, ['A-NON 2026-01-01 2026-10-04'], ['after', undefined, 1, '2026-10-04']],
  ['in a gap', {}, ['A-NON 2026-01-01 2026-10-04', 'A-NON 2026-10-06'], ['gap', undefined, 1, null]],
  ['a stay that outlasts its span', STAY, ['A-NON 2026-01-01 2026-10-07'], ['covered', 'A-NON', 3, '2026-10-07']],
  ['a stay that begins before it', STAY, ['A-NON 2026-10-08'], ['covered', 'A-NON', 2, null]],
])('cover: %s', (_, service, spans, expected) => {
  const { position, plan, days, ended } = findCoverage(claimOf(service), memberOf(...spans), PLANS);
  expect([position, plan?.plan, days.length, ended]).toEqual(expected);
});

test('cover: a plan that staff chose stands', () => {
  const claim = claimOf({}, { staff: { intentionalNote: 'Agreed' }, result: { plan: 'A-FEE' } });
  expect(findCoverage(claim, MEMBER, PLANS).plan.plan).toBe('A-FEE');
});

// prettier-ignore
test.each([
  ['MCD', true, '11', PROCEDURE, ['MCD', 'M1', 'MMH']],
  ['MCD', false, '11', PROCEDURE, ['NON', 'N1', 'NMH']],
  ['MCD', true, '51', PROCEDURE, ['NON', 'N1', 'NMH']],
  ['NON', true, '11', PROCEDURE, ['NON', 'N1', 'NMH']],
  ['MCD', false, '11', undefined, ['NON', null, 'DEF']],
])('fund: a %s plan, Medicaid modifier %s, place %s', async (lineOfBusiness, medicaidModifier, place, procedure, expected) => {
  const { funding, medef, ledgerReference } = await fund({ lineOfBusiness, medicaidModifier, place, system: procedure?.system }, procedure, RULES);
  expect([funding, medef, ledgerReference]).toEqual(expected);
});

// The last value is what is allowed for all the units, and for the first two.
// prettier-ignore
test.each([
  ['rate times units', {}, {}, [8000, 4000]],
  ['no more than was billed', { billed: 7000 }, {}, [7000, 3500]],
  ['half a cent rounds up, once', { units: 2500 }, { rates: [{ rate: 1001 }] }, [2503, 2002]],
  ["the modifier's own rate", {}, { rates: [{}, { modifier: 'HE', rate: 1500 }, { modifier: 'GT', rate: 1 }] }, [6000, 3000]],
  ['a case rate', {}, { rates: [{ basis: 'case', rate: 9000 }] }, [9000, 4500]],
  ['each day of a stay at its own rate', STAY, { rates: [{ to: '2026-10-06' }, { from: '2026-10-07', rate: 3000 }] }, [13000, 4000]],
  ['a day with no rate', STAY, { rates: [{ to: '2026-10-06' }] }, [0, 0]],
  ['no contract', {}, { contracts: [] }, [0, 0]],
])('price: %s', async (_, service, reference, expected) => {
  const claim = claimOf(service);
  const owner = { board: 'A', funding: 'NON' };
  const priced = await priceClaim(claim, findCoverage(claim, MEMBER, PLANS), owner, {}, contextOf(reference), RULES);
  const firstTwo = daysPaid({ ...claim.service, coveredUnits: 2000, paidDays: null });
  expect([priced.allowed, priced.allowedFor(firstTwo)]).toEqual(expected);
});

test.each([
  [true, 8000],
  [false, 0],
])(
  "price: another board's member in a crisis (%s) is priced on the receiving board's contract",
  async (crisis, allowed) => {
    const coverage = findCoverage(claimOf(), memberOf('B-NON 2026-01-01'), PLANS);
    const facts = { crisis, outOfCounty: true };
    const priced = await priceClaim(claimOf(), coverage, { board: 'B', funding: 'NON' }, facts, contextOf(), RULES);
    expect(priced.allowed).toBe(allowed);
  },
);

const grant = (authorizationNumber, units) => {
  return { authorizationNumber, units, board: 'A', upi: '1', procedure: 'H0004', from: '2026-10-01', to: '2026-10-31' };
};
const AUTHORIZED = { procedure: { authorizationRequired: true } };
const YEARLY = { limits: [{ period: 'year', units: 5000 }] };

// prettier-ignore
test.each([
  ['none', {}, {}, { day: 4000, year: 4000, authorization: 4000, authorizationNumber: null }],
  ['a daily one', {}, { limits: [{ period: 'day', units: 3000 }] }, { day: 3000, year: 4000 }],
  ['a daily one holds for each day of a stay', STAY, { limits: [{ period: 'day', units: 500 }] }, { day: 2500 }],
  ['the benefit year began on July 1', {}, { ...YEARLY, stored: [paidClaim({ serviceDate: '2026-07-01' })] }, { year: 1000 }],
  ['the year before is apart', {}, { ...YEARLY, stored: [paidClaim({ serviceDate: '2026-06-30' })] }, { year: 4000 }],
  ["a child's does not reach an adult", {}, { limits: [{ period: 'day', units: 0, maxAge: 17 }] }, { day: 4000 }],
  ['two authorizations together', {}, { ...AUTHORIZED, grants: [grant('X', 1000), grant('Y', 2000)] }, { authorization: 3000, authorizationNumber: 'X' }],
  ['a service uses only one of two', {}, { ...AUTHORIZED, grants: [grant('X', 4000), grant('Y', 3000)], stored: [paidClaim({}, { authorizationNumber: 'X' })] }, { authorization: 3000 }],
  ['one that was issued again', {}, { ...AUTHORIZED, grants: [grant('Y', 5000)], stored: [paidClaim({}, { authorizationNumber: 'X' })] }, { authorization: 1000 }],
  ["another provider's service uses none of it", {}, { ...AUTHORIZED, grants: [grant('Y', 4000)], stored: [paidClaim({ upi: '2' })] }, { authorization: 4000 }],
  ['an authorization that is partly used', {}, { ...AUTHORIZED, grants: [grant('X', 5000)], stored: [paidClaim({}, { authorizationNumber: 'X' })] }, { authorization: 1000 }],
])('limit: %s', (_, service, setting, expected) => {
  const claim = claimOf(service);
  const query = { member: MEMBER, procedure: 'H0004', board: BOARD, funding: 'NON' };
  expect(measureRoom(claim, findCoverage(claim, MEMBER, PLANS), query, { allowedFor: () => 0 }, contextOf(setting))).toMatchObject(expected);
});

// prettier-ignore
test.each([
  ['nothing is wrong', {}, [4000, null, []]],
  ['the first denial gives the reason', { coverage: 'gap', duplicate: true }, [0, 'MBRIN', []]],
  ['a late claim', { daysOld: 366 }, [0, 'NONYO', []]],
  ['the tighter limit gives the reason', { overDailyLimit: true, overYearlyLimit: true }, [1000, 'LIMYR', []]],
  ['a hold', { birthDateDiffers: true }, [4000, null, ['NONWC']]],
])('check: %s', async (_, facts, expected) => {
  const room = { coverage: 4000, authorization: 4000, day: 3000, year: 1000, authorizationNumber: null };
  room.within = (limits) => ({ paid: [{ units: Math.min(...limits.map((limit) => room[limit])) }], shortfall: 0 });
  const verdict = await check(claimOf(), { ended: null }, room, { funding: 'NON', pseudoMember: false, ...facts }, RULES);
  expect([verdict.coveredUnits, verdict.reason, verdict.holds]).toEqual(expected);
});

test.each([
  ['2026-07-01', 3000, 2000],
  ['2026-07-01', 6000, 0],
  ['2026-06-30', 3000, 5000],
])('share: of a 50.00 deductible, after a claim of %s took %i, %i is left', (serviceDate, deductible, left) => {
  const { usage } = contextOf({ stored: [paidClaim({ serviceDate }, { plan: 'A-FEE', deductible })] });
  const sharing = costSharing(claimOf(), BOARD, { plan: PLANS.get('A-FEE') }, {}, usage);
  expect(sharing.deductibleLeft).toBe(left);
});

// Of 100.00 allowed: not covered, other carrier, deductible, copay, withhold, net.
// prettier-ignore
test.each([
  ['nothing', 10000, {}, {}, [0, 0, 0, 0, 0, 10000]],
  ['each on what the last left', 9000, { paid: 1000 }, { deductibleLeft: 2000, copay: 500, slidingFeePercent: 2500, withholdPercent: 1000 }, [1000, 1000, 2000, 2000, 400, 3600]],
  ['another payer paid more than is allowed', 10000, { paid: 12000 }, { copay: 500 }, [0, 10000, 0, 0, 0, 0]],
  ["the client's share comes out of what is still owed", 10000, { paid: 6000, owed: 1500 }, { copay: 500 }, [2500, 6000, 0, 500, 0, 1000]],
  ['a denial', 0, { paid: 1000 }, { copay: 500 }, [10000, 0, 0, 0, 0, 0]],
])('share: %s', (_, covered, others, sharing, expected) => {
  const { notCovered, otherCarrier, deductible, copay, withhold, net } = workAmounts({ billed: 10000, allowed: 10000, covered }, { paid: 0, owed: null, settled: 0, ...others }, { ...NO_COST_SHARING, ...sharing });
  expect([notCovered, otherCarrier, deductible, copay, withhold, net]).toEqual(expected);
});

// prettier-ignore
test.each([
  ['80.00, less a 50.00 deductible and a 5.00 copay', {}, { member: memberOf('A-FEE 2026-01-01') }, { status: 'payable', net: 2500 }],
  ['a duplicate', {}, { stored: [paidClaim()] }, { notCoveredReason: 'DUPLC', duplicateOf: '10000000010', net: 0 }],
  ["staff's denial", { staff: { deniedByStaff: true }, result: { notCoveredReason: 'NONWD' } }, {}, { notCoveredReason: 'NONWD', net: 0 }],
])('the steps together: %s', async (_, revision, setting, expected) => {
  const claim = claimOf({}, revision);
  expect((await decide(claim, contextOf(setting))).result).toMatchObject(expected);
  expect(claim).toEqual(claimOf({}, revision));
});
