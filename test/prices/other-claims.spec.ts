import { paying, storyEitherWay, story } from '../corrections/story';
import { ask, ELIGIBILITY, segments, withTail } from '../hipaa/support';
import { claimsOf, DEDUCTIBLE, LOCAL, PSEUDO } from '../support/claims';
import { bill, explained, nets } from './support';

// N45 pays 20.00 a unit of H0004 up to 2026-10-09. Lines of one day differ in their modifier, and so are no duplicates.
const halfAfterSix = (office) =>
  office.load('rates', 'contract,procedure,after_units,from,rate', 'N45,H0004,6,2025-07-01,10');
const visit = (modifier, units, more = {}) => ({
  uci: LOCAL,
  id: modifier,
  service: `H0004:${modifier}`,
  units,
  ...more,
});
const standingNets = async (office) => (await paying(office)).map((row) => row.split(' ').at(-1)).join(' ');

/** Refreshing any claim, last to first, and then reprocessing, changes nothing. */
async function expectStable(office, claims) {
  const before = await claimsOf(office);
  const live = before.filter((row) => row.status === 'payable' && !row.reversal && !row.reversed && !row.hasSplit);
  for (const { claimNumber } of live.toReversed()) await claims('refresh', claimNumber);
  expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 0, updated: 0 });
  expect(await claimsOf(office)).toEqual(before);
}

storyEitherWay(
  "the units past six are half, and move up when the day's first claim goes",
  async (office, claims, week) => {
    await halfAfterSix(office);
    const [first, second] = await bill(office, visit('HE', 5), visit('HQ', 3));
    await week();
    const later = await bill(office, visit('GT', 2), visit('HE', 6, { id: 'NEXT', date: '2026-10-06' }));
    expect(nets([first, second, ...later])).toBe('100.00 40.00 20.00 120.00');
    expect((await explained(office, second)).price).toContain(
      "hold the first 5 of the member's units that day. For 3 units (1 at $20.00 and 2 at $10.00) that allows $40.00",
    );
    await expectStable(office, claims);

    await bill(office, visit('HE', 5, { voids: first.claimNumber }));
    await week();
    await office.run('reprocess', '--apply');
    expect(await standingNets(office)).toBe('60.00 40.00 120.00');
    await expectStable(office, claims);
  },
);

storyEitherWay('an earlier claim that grows takes no full-rate unit from a later one', async (office, claims, week) => {
  await halfAfterSix(office);
  const [first, second] = await bill(office, visit('HE', 2), visit('HQ', 4));
  await week();
  await bill(office, visit('HE', 6, { replaces: first.claimNumber }));
  await claims('refresh', second.claimNumber);
  // Ten units are 160.00, however they are shared.
  expect(await standingNets(office)).toBe('80.00 80.00');
  await office.run('reprocess', '--apply');
  expect(await standingNets(office)).toBe('120.00 40.00');
});

storyEitherWay('a row for later units reaches claims that were priced without it', async (office, claims, week) => {
  const [first, second] = await bill(office, visit('HE', 6), visit('HQ', 2));
  await week();
  await halfAfterSix(office);
  await claims('refresh', first.claimNumber);
  await claims('refresh', second.claimNumber);
  expect(await standingNets(office)).toBe('120.00 20.00');
  await expectStable(office, claims);
});

story(
  "denied units and a pseudo member's other lines do not count, and those at another rate do",
  async (office, claims) => {
    await halfAfterSix(office);
    await office.load('rates', 'contract,procedure,modifiers,from,rate', 'N45,H0004,HQ,2025-07-01,5');
    const pseudo = [visit('HE', 6, { uci: PSEUDO, id: 'P1' }), visit('HE', 6, { uci: PSEUDO, id: 'P2' })];
    expect(nets(await bill(office, visit('XX', 6), visit('HE', 4), visit('HQ', 1), visit('GT', 2), ...pseudo))).toBe(
      '0.00 80.00 5.00 30.00 120.00 120.00',
    );
    await expectStable(office, claims);
  },
);

storyEitherWay(
  'a later claim at a flat rate takes nothing from an earlier one that pays after all',
  async (office, claims, week) => {
    await halfAfterSix(office);
    await office.load('rates', 'contract,procedure,modifiers,from,rate', 'N45,H0004,HQ,2025-07-01,5');
    await bill(office, visit('XX', 6), visit('HQ', 4));
    await week();
    await office.load('procedures', 'procedure,description,system,modifiers', 'H0004,Counseling,MH,HE HQ XX');
    await office.run('reprocess', '--apply');
    expect(await standingNets(office)).toBe('120.00 20.00');
    await expectStable(office, claims);
  },
);

storyEitherWay('the monthly cap is reached, and is owed again when a claim goes', async (office, claims, week) => {
  await office.load('fee_scales', 'board,household,income_up_to,percent,monthly_cap', '25B,2,40000,25,30');
  await office.load('eligibility', 'uci,plan,from,income,household', `${LOCAL},MHNON25STD,2025-07-01,31000,2`);
  const on = (date, more = {}) => visit('HE', 4, { id: `D${date}`, date: `2026-${date}`, ...more });
  const [first] = await bill(office, on('09-30'));
  await week();
  const rest = await bill(office, on('09-01'), on('09-15'), on('10-01'));
  // A quarter of 80.00 is 20.00, and September's cap leaves 10.00 and then nothing.
  expect(nets([first, ...rest])).toBe('60.00 70.00 80.00 60.00');
  const { price, steps } = await explained(office, rest[0]);
  expect(price).toContain(
    "25%, by board 25B's fee scale. The client owes at most $30.00 a month, and that is reached.",
  );
  expect(steps.map(({ label }) => label)).toContain('Copay and 25% sliding fee');
  await expectStable(office, claims);

  const inquiry = withTail(ELIGIBILITY, 'HL*3', `HL*3*2*22*0~NM1*IL*1******MI*${LOCAL}~DTP*291*D8*20261020~EQ*30`);
  expect(segments(await ask(await office.as('provider', { upi: '10045' }), inquiry), 'EB').slice(2, 5)).toEqual([
    'EB*A*IND*30**MHNON25STD***0.25',
    'EB*G*IND*30**MHNON25STD*34*30',
    'EB*G*IND*30**MHNON25STD*29*10',
  ]);

  await bill(office, on('09-30', { voids: first.claimNumber }));
  await office.run('reprocess', '--apply');
  expect(await standingNets(office)).toBe('60.00 70.00 60.00');
});

story(
  'the cap holds the deductible and copay too, and a line that spans months has a cap for each',
  async (office, claims) => {
    await office.load('eligibility', 'uci,plan,from,monthly_cap', `${DEDUCTIBLE},MHNON25DED,2026-07-01,30`);
    await office.load('procedures', 'procedure,description,system,modifiers,date_range', 'H0004,Counseling,MH,HE,yes');
    const parts = await bill(office, { uci: DEDUCTIBLE, date: '2026-09-29 2026-10-02', units: 4 });
    // Each part is allowed 40.00. September takes 30.00 of the 50.00 deductible, and October the rest and the copay.
    expect(parts.map(({ deductible, net }) => `${deductible} ${net}`)).toEqual(['30.00 10.00', '20.00 15.00']);
    expect(nets(await bill(office, { uci: DEDUCTIBLE, id: 'NEXT', date: '2026-10-05' }))).toBe('75.00');
    await expectStable(office, claims);
  },
);
