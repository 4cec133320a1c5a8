import { cycle, extract, post } from '../medicaid/support';
import { ENDED, send, sendOne } from '../support/claims';
import { Office } from '../support/office';

// Each visit is 4 units of Medicaid counseling, billed at 100.00 and paid 90.00, unless it says otherwise.
let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

const report = (name) => office.run('reports', 'run', name);
const act = (action, number, reason, ...more) => office.run('claims', action, number, '--reason', reason, ...more);
const splitOf = (number, letter = 'A') => number.slice(0, -1) + letter;
const visit = (day, more = {}) => ({ id: `V${day}`, date: `2026-10-${day}`, ...more });

test('a corrected claim is one row of the status report, with the net that stands and all that the state paid', async () => {
  const [cut, reversed] = [await sendOne(office, visit(11)), await sendOne(office, visit(12))];
  await cycle(office, '2026-11-09');
  await extract(office.on('2026-11-10'));
  await post(
    office,
    [cut, reversed].map((number) => [number, 1, 90, 90]),
  );
  await act('correct', cut, 'MCDUN', '--units', '2');
  await act('reverse', reversed, 'MCDWC');
  await sendOne(office, visit(13, { units: 12, billed: 300 }));
  await cycle(office, '2026-11-16');
  await extract(office.on('2026-11-17'));
  await post(office, [[splitOf(cut), 1, 45, 45]]);

  // The state paid 90.00, 90.00 and 45.00. FFP is 60% of each, and is owed back for the first two.
  const status = await report('medicaid-status');
  expect(status.rows.slice(1)).toMatchObject([
    { claimNumber: splitOf(cut), net: '45.00', statePaid: '135.00', ffpReceived: '81.00', ffpOwed: '54.00' },
    { claimNumber: reversed, net: '0.00', statePaid: '90.00', ffpReceived: '54.00', ffpOwed: '54.00' },
  ]);
  expect(status).toMatchObject({
    rowCount: 3,
    totals: { net: '315.00', statePaid: '225.00', ffpReceived: '135.00', ffpOwed: '108.00' },
  });
  expect((await report('spending')).totals).toMatchObject({ claims: 2, units: '14', net: '315.00' });
  expect((await report('reversed-medicaid')).totals).toMatchObject({ net: '-180.00', ffpOwed: '108.00' });
  const { body } = await (await office.as('finance')).get('/v1/medicaid/ffp').expect(200);
  expect(body.items).toMatchObject([{ claims: 2, statePaid: '225.00', received: '135.00', owed: '108.00' }]);
});

test('a denial counts only while nothing has taken its place', async () => {
  const lines = [11, 12, 13, 14, 15, 16].map((day) => visit(day));
  const [stands, paidSince, deniedTwice, voided, moved] = (await send(office, ...lines)).map((row) => row.claimNumber);
  for (const number of [stands, paidSince, deniedTwice]) await act('deny', number, 'MCDWD');
  await send(office, visit(14, { voids: voided }));
  await act('reenter', moved, 'MCDWD', '--service-date', '2026-10-20');
  const straggler = await sendOne(office, visit(16, { id: 'LATE', units: 2, billed: 50 }));
  await office.run('claims', 'fold', straggler);
  await cycle(office, '2026-11-09');
  for (const number of [paidSince, deniedTwice]) await act('correct', number, 'MCDUN', '--units', '2');
  await act('deny', splitOf(deniedTwice), 'MCDWD');

  const denied = await report('denied-medicaid');
  expect(denied.rows.map((row) => row.claimNumber)).toEqual([stands, splitOf(deniedTwice)]);
  expect(denied.totals).toEqual({ billed: '200.00', notCovered: '135.00' });
  expect((await office.run('reports', 'overview')).denialReasons).toMatchObject([
    { reason: 'MCDWD', claims: 2, billed: '200.00' },
  ]);
  // The split's 45.00, the re-entered 90.00 and the fold's 135.00.
  expect(await report('medicaid-status')).toMatchObject({ rowCount: 3, totals: { net: '270.00' } });
});

test('the share decided without a person counts each line once, with what staff did to its splits', async () => {
  const lines = [11, 12, 13, 14].map((day) => visit(day));
  const [replaced, moved] = (await send(office, ...lines)).map((row) => row.claimNumber);
  await cycle(office, '2026-11-09');
  await send(office, visit(11, { replaces: replaced, units: 3 }));
  await act('correct', splitOf(replaced), 'MCDUN', '--units', '2');
  await act('reenter', moved, 'MCDWD', '--service-date', '2026-10-20');
  expect((await report('reconciliation')).rows.at(-1)).toMatchObject({ lines: 2, share: '50' });
});

test('a denial that was re-entered is on the list of retroactive Medicaid once', async () => {
  const denied = await sendOne(office, visit(11, { uci: ENDED }));
  await cycle(office, '2026-11-09');
  await act('reenter', denied, 'NONWD', '--service-date', '2026-10-12');
  await office.load('eligibility', 'uci,plan,from,medicaid_id', `${ENDED},MHMCD25STD,2026-10-01,910000000005`);
  expect(await report('retro-ready')).toMatchObject({
    rows: [{ serviceDate: '2026-10-12' }],
    totals: { billed: '100.00' },
  });
});
