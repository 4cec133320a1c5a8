import { providerLock } from '#claims';
import { DatabaseService } from '#database';
import { eventually } from '../support/eventually';
import { Office } from '../support/office';
import { cycle, enter, expectSettled, paid, processingOf, splitOf } from './support';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

function waitWhen(fact, value, board) {
  const conditions = { all: [{ fact, operator: 'equal', value }] };
  const event = { type: 'wait', params: { message: 'Board policy' } };
  const rules = [{ name: 'board-policy', description: 'The board makes these wait', priority: 50, conditions, event }];
  return office.run(
    'rules',
    'load',
    office.write('policy.json', JSON.stringify({ stage: 'finalization', rules })),
    '--board',
    board,
  );
}

it('finalizes a claim on the seventh day after it came, and not on the sixth', async () => {
  const first = await enter(office.on('2026-11-02'), '05');
  const second = await enter(office.on('2026-11-03'), '06');
  const { providers } = await office.on('2026-11-09').run('ap', 'finalize');
  expect(providers).toMatchObject([{ claims: 1, net: '90.00', waiting: [{ why: 'Received too recently', rows: 1 }] }]);
  expect([await processingOf(office, first), await processingOf(office, second)]).toEqual(['F', 'U']);
});

it("follows a board's own rule, for that board alone", async () => {
  await waitWhen('funding', 'MCD', '25B');
  await enter(office, '05');
  await enter(office, '06', { uci: '4100007' });
  await enter(office, '07', { uci: '4100008' });
  expect(paid(await cycle(office, '2026-11-09'))).toEqual(['25B 10045 80.00', '48B 10045 90.00']);
});

it('never pays a split ahead of its reversal, whatever the rules say', async () => {
  const claim = await enter(office, '05');
  await cycle(office, '2026-11-09');
  await waitWhen('reversal', true, '25B');
  await office.run('claims', 'correct', claim, '--units', '2', '--reason', 'MCDUN');
  await enter(office, '06');
  expect(paid(await cycle(office, '2026-11-16'))).toEqual(['25B 10045 90.00']);
  expect(await processingOf(office, splitOf(claim))).toBe('U');
  await expectSettled(office);
});

it('waits for a correction that is under way, and sees what it did', async () => {
  const claim = await enter(office, '05');
  const database = office.get(DatabaseService);
  let run;
  await database.transaction(async () => {
    await database.lock(providerLock('10045'), 'shared');
    run = database.outside(() => cycle(office, '2026-11-09'));
    const waiting = `SELECT FROM pg_locks WHERE NOT granted
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
    await eventually(() => database.first(waiting));
    await database.execute("UPDATE claims SET hold_reasons = '{MCDUN}' WHERE claim_number = $1", [claim]);
  });
  expect(paid(await run)).toEqual([]);
  expect(await processingOf(office, claim)).toBe('H');
});
