import { standing, story, storyEitherWay } from '../corrections/story';
import { cycle } from '../payments/support';
import { claimFile, claimsOf, DEDUCTIBLE, family, LOCAL, send, sendOne, told } from '../support/claims';
import { Office } from '../support/office';
import { withStays } from '../support/stays';
import {
  ADD_ON,
  DAY,
  EVALUATION,
  findingsOf,
  fromOtherProvider,
  HOUR,
  line,
  listed,
  outcomes,
  THERAPY,
  VISIT,
  withProcedures,
} from './support';

const COLUMNS = 'procedure,kind,other,scope,except_modifiers,except_first_day';
const CHAIN = [`${ADD_ON},requires,${VISIT}`, `${VISIT},excludes,${EVALUATION}`, `${EVALUATION},excludes,${THERAPY}`];

async function withConflicts(office, ...rows) {
  await withProcedures(office);
  return office.load('conflicts', COLUMNS, ...rows.map((row) => row + ','.repeat(6 - row.split(',').length)));
}

const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

/** Every order of the chain's four services, each on a day of its own. Therapy denies the evaluation, so the visit and its add-on pay. */
const EVERY_ORDER = () =>
  orders([ADD_ON, VISIT, EVALUATION, THERAPY]).map((order, at) =>
    order.map((code) => line(code, `10-${String(at + 1).padStart(2, '0')}`)),
  );
const wanted = (lines) => lines.map(({ service }) => (service === EVALUATION ? 'denied CONFL' : 'payable 100.00'));

test.each([
  ['in one batch', '4000', 'P'],
  ['across batches', '5', 'P'],
  ['of a test', '5', 'T'],
])('the order of lines does not matter %s, and the report agrees', async (_, batch, usage) => {
  const office = await Office.withReference({ CLAIMBOARD_BATCH_LINES: batch });
  try {
    await withConflicts(office, ...CHAIN);
    const lines = EVERY_ORDER().flat();
    const { files } = await office.run(
      'submit',
      office.write('all.837', claimFile(lines).replace('*0*P*', `*0*${usage}*`)),
    );
    expect(await standing(office)).toEqual(usage === 'T' ? [] : wanted(lines));
    const report = JSON.stringify(await office.run('files', 'report', String(files[0].id)));
    expect(files[0].summary).toMatchObject({ payable: { lines: 72, net: '7200.00' }, denied: { lines: 24 } });
    expect(report).not.toMatch(/NOPRI|testNumber/);
    expect(await listed(office)).toEqual([]);
    expect(await office.run('reprocess')).toMatchObject({ changed: 0, updated: 0 });
  } finally {
    await office.close();
  }
});

story('nor does the order within a submission', async (office) => {
  await withConflicts(office, ...CHAIN);
  const submissions = EVERY_ORDER().map((lines) => ({ uci: LOCAL, lines }));
  expect((await send(office, ...submissions)).map(told)).toEqual(wanted(submissions.flatMap(({ lines }) => lines)));
});

storyEitherWay('nor across files, after one run of reprocessing', async (office, _, week) => {
  await withConflicts(office, ...CHAIN);
  const days = EVERY_ORDER();
  for (const turn of [0, 1, 2, 3]) {
    await send(office, ...days.map((lines) => lines[turn]));
    await week();
  }
  const rows = async () => (await claimsOf(office)).filter((row) => !row.reversal && !row.hasSplit);
  const wrong = async () =>
    (await rows()).filter((row) => (row.procedure === EVALUATION) !== (row.status === 'denied'));
  const before = await wrong();
  expect(before.length).toBeGreaterThan(10);
  expect(await listed(office)).toEqual(before.map((row) => row.claimNumber));
  await office.run('reprocess', '--apply');
  expect([await wrong(), await listed(office)]).toEqual([[], []]);
});

story('the weekly run leaves a listed claim, and takes it once its cause is gone', async (office) => {
  await withConflicts(office, ...CHAIN);
  const evaluation = await sendOne(office, line(EVALUATION));
  const therapy = line(THERAPY);
  const number = await sendOne(office, therapy);
  const { finalize } = await cycle(office, '2026-11-09');
  expect(finalize.providers[0]).toMatchObject({
    claims: 1,
    waiting: [{ why: expect.stringContaining('conflicts'), net: '100.00' }],
  });
  await send(office, { ...therapy, voids: number });
  await cycle(office, '2026-11-16');
  expect(await claimsOf(office, { number: evaluation })).toMatchObject([{ processing: 'P', net: '100.00' }]);
});

story(
  'a denial is listed when the other claim is reversed, and a paid claim when it arrives',
  async (office, claims) => {
    await withConflicts(office, ...CHAIN);
    const [therapy, denied, paid] = await send(office, line(THERAPY), line(EVALUATION), line(EVALUATION, '10-21'));
    await cycle(office, '2026-11-09');
    await claims('reverse', therapy.claimNumber, '--reason NONWD');
    await send(office, line(THERAPY, '10-21'));
    expect(await listed(office)).toEqual([denied.claimNumber, paid.claimNumber]);
    expect((await (await office.as('claims', { board: '48B' })).get('/v1/worklists/conflicts')).body.items).toEqual([]);
    expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 2, netChange: '0.00' });
    expect(await family(office, denied.claimNumber)).toEqual(['denied CONFL', 'payable 100.00']);
    expect(await family(office, paid.claimNumber)).toEqual([
      'payable 100.00',
      'reversal ADRAT -100.00',
      'denied CONFL',
    ]);
  },
);

story('a replacement that adds the primary pays its add-on at once', async (office) => {
  await withConflicts(office, ...CHAIN);
  const addOn = line(ADD_ON);
  const number = await sendOne(office, addOn);
  const { report } = await send(office, { uci: LOCAL, replaces: number, lines: [addOn, line(VISIT)] });
  expect(await standing(office)).toEqual(['payable 100.00', 'payable 100.00']);
  expect(JSON.stringify(await report())).not.toContain('NOPRI');
});

story('a line that a later one denies gives back its units and deductible', async (office) => {
  await withConflicts(office, ...CHAIN, `${HOUR},requires,${DAY}`);
  await office.load('code_sets', 'set,code', `BOTH,${HOUR}`, `BOTH,${DAY}`);
  await office.load('limits', 'procedure,period,units', `${EVALUATION},month,1`, 'set:BOTH,day,1');
  expect(await outcomes(office, line(EVALUATION), line(EVALUATION, '10-21'), line(THERAPY))).toBe(
    'CONFL, 100.00, 100.00',
  );
  const [, therapy] = await send(
    office,
    ...[EVALUATION, THERAPY].map((code) => line(code, '10-20', { uci: DEDUCTIBLE })),
  );
  expect(therapy.deductible).toBe('50.00');
  // An add-on cannot take the one unit that its primary needs.
  expect(await outcomes(office, line(HOUR), line(DAY))).toBe('LIMDY, 100.00');
});

story('modifiers, scope and a first day spare a line', async (office) => {
  const stay = await withStays(office);
  await withConflicts(office, `${EVALUATION},excludes,${THERAPY},,59`, `${VISIT},excludes,H0018,member,,yes`);
  expect(await outcomes(office, line(THERAPY), line(`${EVALUATION}:59`))).toBe('100.00, 100.00');
  expect((await fromOtherProvider(office, EVALUATION)).withhold).toBe('100.00');
  const bed = await stay(3, { upi: '10078' });
  const visits = await send(office, ...['10-01', '10-03', '10-04'].map((day) => line(VISIT, day)));
  expect(visits.map(told)).toEqual(['payable 100.00', 'denied CONFL', 'payable 100.00']);

  const shown = async (client) => (await client.get(`/v1/claims/${visits[1].claimNumber}`).expect(200)).body;
  expect(findingsOf(await shown(await office.as('claims')))[0]).toContain(bed);
  expect(JSON.stringify(await shown(await office.as('provider', { upi: '10045' })))).not.toMatch(
    new RegExp(`${bed}|H0018`),
  );

  // The stay turns out to have begun a day earlier.
  await stay(1, { upi: '10078', from: '2026-09-30', control: 'EARLIER' });
  expect(await listed(office)).toEqual([visits[0].claimNumber]);
  await office.run('reprocess', '--apply');
});

story('a stay loses only the days that conflict, and a held claim counts as payable', async (office, claims) => {
  const stay = await withStays(office);
  await withConflicts(office, `H0018,excludes,${DAY}`);
  const held = await sendOne(office, line(DAY, '10-02', { born: '19000101' }));
  const bed = await stay(3);
  expect(await family(office, bed)).toEqual(['payable CONFL 200.00']);
  expect(findingsOf(await office.run('claims', 'show', bed))).toEqual([
    `It conflicts with another service. H0018 is not paid on a day with H2036, which claim ${held} pays on 2026-10-02.`,
  ]);
  await claims('deny', held, '--reason NONWC');
  expect(await listed(office)).toEqual([bed]);
  await office.run('reprocess', '--apply');
  expect(await family(office, bed)).toEqual(['payable 300.00']);
});

story('a circle is refused, whether a row or a code closes it', async (office) => {
  await withConflicts(office, ...CHAIN);
  const places = (work) =>
    work.then(
      () => [],
      ({ problems }) => problems.map(({ row, column }) => `${row} ${column}`),
    );
  const load = (...rows) => places(office.load('conflicts', 'procedure,kind,other,board,from,to', ...rows));
  expect(await load(`${HOUR},excludes,${DAY},,,`, `${THERAPY},excludes,${ADD_ON},25B,,`)).toEqual(['3 other']);
  expect(await load(`${HOUR},excludes,${HOUR},,,`, `${HOUR},excludes,set:NONE,,,`)).toEqual(['2 other', '3 other']);
  expect((await (await office.as('admin')).get('/v1/conflicts')).body.items).toHaveLength(3);
  // Rows for other days or other boards never meet.
  expect(
    await load(
      `${HOUR},excludes,${DAY},,,2026-06-30`,
      `${DAY},excludes,${HOUR},25B,2026-07-01,`,
      `${HOUR},excludes,${DAY},48B,2026-07-01,`,
    ),
  ).toEqual([]);
  await office.load('code_sets', 'set,code', 'LONG,H0004');
  expect(await load(`${THERAPY},excludes,set:LONG,,,`)).toEqual([]);
  expect(await places(office.load('code_sets', 'set,code', 'LONG,H0005', 'LONG,9921*'))).toEqual(['3 code']);
});
