import { LOCAL, SLIDING } from '../support/claims';
import { Office } from '../support/office';
import { bill, explained, exported, nets, refusedAt } from './support';

const NURSE = '1234567893';
let office;
beforeAll(async () => (office = await Office.withReference()));
afterAll(() => office.close());

const line = (day, more = {}) => ({ uci: LOCAL, id: `L${day}`, date: `2026-09-${day}`, units: 1, ...more });

test('the level comes before the place, and the claim says which rows lost and why', async () => {
  await office.load('practitioners', 'npi,last_name,first_name,level', `${NURSE},WORKER,SAMPLE,NP`);
  await office.load(
    'rates',
    'contract,procedure,places,level,from,rate',
    'N45,H0004,2 12,,2025-07-01,25',
    'N45,H0004,,NP,2025-07-01,30',
  );
  const claims = await bill(office, line('01'), line('02', { place: '02' }), line('03', { place: '12', by: NURSE }));
  expect(nets(claims)).toBe('20.00 25.00 30.00');
  // The rows are shown as they stood.
  await office.load('rates', 'contract,procedure,places,from,rate', 'N45,H0004,12 02,2025-07-01,26');
  expect((await explained(office, claims[2])).price).toBe(
    'Contract N45 (board 25B) pays $30.00 a unit for H0004 by level NP, from 2025-07-01. ' +
      "It does not pay $25.00 a unit for H0004 at place 02 or 12, because a row for the practitioner's level wins. " +
      "It does not pay $20.00 a unit for H0004, because a row for the practitioner's level wins. " +
      'For 1 units that allows $30.00, less than was billed.',
  );
});

test('a second program pays a share of a schedule, when it is named or the first has no rate', async () => {
  const { warnings } = await office.load(
    'contracts',
    'contract,upi,board,funding,from,program,priority,schedule,percent',
    'YOUTH,10045,25B,NON,2025-07-01,YOUTH,2,STATE,110',
  );
  expect(warnings).toMatchObject([{ column: 'schedule', message: 'Schedule STATE has no rates yet.' }]);
  await office.load('rates', 'schedule,procedure,from,rate', 'STATE,H0004,2025-07-01,10', 'STATE,H0036,2025-07-01,30');
  const claims = await bill(
    office,
    line('10', { contract: 'youth' }),
    line('11', { note: 'YOUTH' }),
    line('12', { note: 'SEEN AT SCHOOL' }),
    line('13', { service: 'H0036:HE' }),
  );
  expect(nets(claims)).toBe('11.00 11.00 20.00 33.00');
  expect((await explained(office, claims[0])).price).toMatch(
    /^The claim names contract YOUTH. Contract YOUTH \(board 25B\) pays 110% of schedule STATE's \$10.00 a unit/,
  );
  expect((await explained(office, claims[3])).price).toMatch(
    /^Of contracts N45, YOUTH, YOUTH is the first by priority/,
  );
});

test("a file without the newer columns keeps a contract's program and schedule, and an empty cell clears one", async () => {
  await office.load('contracts', 'contract,upi,board,funding,from,to', 'YOUTH,10045,25B,NON,2025-07-01,2027-06-30');
  expect(await exported(office, 'contracts', 'YOUTH')).toEqual([
    'YOUTH,10045,NON,2025-07-01,2027-06-30,25B,,0,STATE,110,YOUTH,2',
  ]);
  await office.load('contracts', 'contract,upi,board,funding,from,percent', 'YOUTH,10045,25B,NON,2025-07-01,');
  expect(await exported(office, 'contracts', 'YOUTH')).toEqual([
    'YOUTH,10045,NON,2025-07-01,,25B,,0,STATE,100,YOUTH,2',
  ]);
  const sheet = office.write('again.csv', (await office.command('export', 'rates')).stdout);
  expect(await office.run('import', 'rates', sheet)).toMatchObject({ added: 0, changed: 0 });
});

test("a schedule's new rates can be tried", async () => {
  const sheet = office.write('try.csv', 'schedule,procedure,from,rate\nSTATE,H0036,2025-07-01,50');
  const { changes } = await office.run('rules', 'try', '--rates', sheet, '--served-from', '2026-09-13');
  expect(changes.map(({ after }) => after.net)).toEqual(['50.00']);
});

test('bad rows are refused by row and column', async () => {
  const rows = [',,,,,,', 'N45,STATE,,,,,', 'N45,,HE,HE GT,,,', 'N45,,,,home,,', 'N45,,,,,6,case'];
  const header = 'procedure,from,rate,contract,schedule,modifier,modifiers,places,after_units,basis';
  expect(await refusedAt(office.load('rates', header, ...rows.map((row) => `H0004,2026-01-01,1,${row}`)))).toBe(
    '2 contract, 3 contract, 4 modifiers, 5 places, 6 after_units',
  );
});

test("a board sets only its own schedule, which prices no one else's contract", async () => {
  const [own, other] = await Promise.all(['25B', '48B'].map((board) => office.as('contracts', { board })));
  const rate = (schedule) => ({ schedule, procedure: 'H0004', from: '2026-01-01', rate: '99' });
  const set = async (client, schedule) => (await client.post('/v1/rates').send(rate(schedule))).status;
  const contracts = 'contract,upi,board,funding,from,schedule';
  await office.load('contracts', contracts, 'M78,10078,,MCD,2025-07-01,AWAITED');
  expect([
    await set(own, 'STATE'),
    await set(own, 'AWAITED'),
    await set(own, 'OURS'),
    await set(other, 'OURS'),
  ]).toEqual([403, 403, 201, 403]);

  const seen = async (client, schedule) => (await client.get(`/v1/rates?schedule=${schedule}`)).body.items;
  expect([await seen(other, 'OURS'), (await seen(other, 'STATE')).length]).toEqual([[], 2]);
  const [{ id }] = await seen(own, 'STATE');
  expect((await own.delete(`/v1/rates/${id}`)).status).toBe(403);
  const rows = [
    'X1,10078,48B,NON,2026-01-01,OURS',
    'X2,10078,25B,MCD,2026-01-01,OURS',
    'X3,10078,25B,NON,2027-01-01,OURS',
  ];
  expect(await refusedAt(office.load('contracts', contracts, ...rows))).toBe('2 schedule, 3 schedule');
});

test("rules scale a price and waive the client's share, but not the withhold", async () => {
  await office.load('contracts', 'contract,upi,board,funding,from,withhold_percent', 'N45,10045,25B,NON,2025-07-01,10');
  const byVideo = (name, event) => ({
    name,
    event,
    conditions: { all: [{ fact: 'modifier', operator: 'equal', value: 'GT' }] },
  });
  const rules = [
    byVideo('less', { type: 'scalePrice', params: { percent: 87.5 } }),
    byVideo('free', { type: 'waiveClientShare' }),
  ];
  await office.run('rules', 'load', office.write('rules.json', JSON.stringify({ rules })), '--board', '25B');
  const claims = await bill(office, line('20', { uci: SLIDING }), line('21', { uci: SLIDING, service: 'H0004:GT' }));
  // 20.00 less 25% less 10%; and 17.50 less 10%.
  expect(nets(claims)).toBe('13.50 15.75');
  expect((await explained(office, claims[1])).price).toContain('The rules pay 87.5% of the rate.');
});
