import { parseMoney, sum } from '#kernel';
import { Office, scratchFolder } from '../support/office';
import { LARGE_CLAIM, PolicyFolder } from './policy-folder';

let office;
beforeEach(async () => (office = await Office.withExampleWeek()));
afterEach(() => office.close());

const ledger = () => office.run('claims', 'list');
const owed = (claims) => sum(claims.map(({ net }) => parseMoney(net)));
const lines = ({ changes }) => changes.map(({ before }) => before.lineControlNumber).sort();
const figures = ({ examined, changed, updated, skipped, netChange, byProvider, byFunding, byReason }) => {
  return { examined, changed, updated, skipped, netChange, byProvider, byFunding, byReason };
};

const GROUP_RATE = ['contract,procedure,modifier,from,rate', 'M45,H0004,HQ,2026-10-01,8.00'].join('\n');

/** Year-old Medicaid claims are allowed, and the daily limit is lifted. */
async function generousRules() {
  return (await PolicyFolder.exported(office)).removeRule('filing-limit-medicaid').removeRule('daily-limit');
}

test.each(['unfinalized', 'paid'])(
  'a trial on %s claims writes nothing, and its figures are what applying it does',
  async (state) => {
    if (state === 'paid') await office.on('2026-11-09').run('cycle', '--out', scratchFolder());
    const [folder, before] = [await generousRules(), await ledger()];
    const trial = await office.run('rules', 'try', folder.path, '--board', '25B');
    // A09L2 pays 90.00. A06L1's second unit and A06L2 pay 116.81 each.
    expect(lines(trial)).toEqual(['A06L1', 'A06L2', 'A09L2']);
    expect(trial).toMatchObject({
      changed: 3,
      netChange: '323.62',
      byProvider: [{ key: '10045', claims: 3, netChange: '323.62' }],
      byFunding: [{ key: 'MCD', claims: 3, netChange: '323.62' }],
      byReason: [
        { key: 'LIMDY', claims: 2, netChange: '233.62' },
        { key: 'MCDYO', claims: 1, netChange: '90.00' },
      ],
    });
    expect(await ledger()).toEqual(before);
    expect((await office.run('rules', 'versions', '--board', '25B')).versions).toHaveLength(1);

    await office.run('rules', 'load', folder.path, '--board', '25B');
    expect((await office.run('reprocess')).changed).toBe(0);
    expect(figures(await office.run('reprocess', '--current-rules', '--board', '25B', '--apply'))).toEqual(
      figures(trial),
    );
    expect(owed(await ledger()) - owed(before)).toBe(32362);
  },
);

test('a trial of a hold shows the dollars that it would keep back, for a later date too', async () => {
  const conditions = { all: [{ fact: 'allowed', operator: 'greaterThan', value: 200 }] };
  const folder = PolicyFolder.holding({ ...LARGE_CLAIM, conditions });
  const trial = await office.run('rules', 'try', folder.path, '--from', '2027-01-01');
  // Both are allowed 233.62, and the daily limit leaves A06L1 half of it.
  expect(lines(trial)).toEqual(['A06L1', 'A07L1']);
  expect(trial).toMatchObject({ netChange: '0.00', held: { claims: 2, net: '350.43' } });
  expect((await office.command('rules', 'try', folder.path)).stdout).toContain('2 would be held, keeping back 350.43');
  expect(lines(await office.run('rules', 'try', folder.path, '--provider', '10078'))).toEqual([]);
});

test("a rate sheet's trial equals importing it and reprocessing", async () => {
  const [sheet, before] = [office.write('rates.csv', GROUP_RATE), await ledger()];
  const trial = await office.run('rules', 'try', '--rates', sheet);
  // Six units at 8.00 are less than the 50.00 billed.
  expect([lines(trial), trial.netChange]).toEqual([['A01L2'], '-2.00']);
  expect((await office.run('reprocess')).changed).toBe(0);
  await office.run('import', 'rates', sheet);
  expect(figures(await office.run('reprocess', '--apply'))).toEqual(figures(trial));
  expect(owed(await ledger()) - owed(before)).toBe(-200);
  expect((await office.command('rules', 'try')).status).toBe(2);
  expect((await office.command('rules', 'try', sheet, '--rates', sheet)).status).toBe(2);
});

test("through the API, a trial covers only the caller's own claims", async () => {
  const [own, other] = [await office.as('auditor', { board: '25B' }), await office.as('auditor', { board: '48B' })];
  const files = [{ name: 'adjudication.json', content: (await generousRules()).read('adjudication.json') }];
  const tryRules = async (caller) => (await caller.post('/v1/rules/try').send({ files }).expect(200)).body.result;
  const tryRates = async (caller) =>
    (await caller.post('/v1/rates/try').type('text/csv').send(GROUP_RATE).expect(200)).body.result;
  expect(await tryRules(own)).toMatchObject({ netChange: '323.62', rules: { board: '25B' } });
  expect(await tryRules(other)).toMatchObject({ examined: 3, changes: [] });
  expect([(await tryRates(own)).netChange, (await tryRates(other)).changes]).toEqual(['-2.00', []]);
  await other.post('/v1/rules/try').send({ files, board: '25B' }).expect(404);
  await own.post('/v1/rates/try').type('text/csv').send('contract\nM45').expect(400);
});
