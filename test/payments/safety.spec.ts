import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseService } from '#database';
import { WeeklyRunService } from '#weekly-run';
import { writeDocument } from '../../apps/cli/src/out-folder';
import { Office } from '../support/office';
import { cycle, enter, expectSettled, filesOf, outFolder, paid, processingOf } from './support';

let office;
let database;
beforeEach(async () => {
  office = await Office.withExampleWeek();
  database = office.on('2026-11-09').get(DatabaseService);
});
afterEach(() => office.close());

const EXAMPLE_PAYMENTS = ['25B 10045 1426.67', '25B 10078 96.66', '48B 10045 261.00'];

/** Makes the database fail when a row of that table is written for provider 10045, until the result is called. */
async function failOn(table, event = 'INSERT') {
  await database.execute(`CREATE TRIGGER fails BEFORE ${event} ON ${table} FOR EACH ROW WHEN (NEW.upi = '10045')
    EXECUTE FUNCTION refuse_change('The disk is full')`);
  return () => database.execute(`DROP TRIGGER fails ON ${table}`);
}

it('pays and writes everything once when three cycles start together', async () => {
  const folders = ['a', 'b', 'c'].map((name) => join(office.folder, name));
  const runs = folders.map((folder) => {
    mkdirSync(folder);
    return office.get(WeeklyRunService).cycle(office.actor, { save: (document) => writeDocument(folder, document) });
  });
  const results = await Promise.all(runs);
  expect(results.flatMap((result) => result.troubles)).toEqual([]);
  expect(results.flatMap(paid).sort()).toEqual(EXAMPLE_PAYMENTS);
  expect(folders.flatMap((folder) => readdirSync(folder)).filter((name) => name.endsWith('.835'))).toHaveLength(3);
  expect((await office.run('verify')).ok).toBe(true);
});

it("lets one provider's trouble block no other, and finishes on the next run", async () => {
  const mendFinalizing = await failOn('postings');
  await expect(office.run('cycle', '--out', outFolder(office))).rejects.toMatchObject({
    code: 'INCOMPLETE',
    troubles: Array(2).fill({ upi: '10045', message: 'The disk is full' }),
    remit: { issued: [{ upi: '10078' }] },
  });
  await mendFinalizing();

  const mendIssuing = await failOn('remittances');
  const { status, stdout } = await office.command('cycle', '--out', outFolder(office));
  expect([status, stdout]).toEqual([1, expect.stringContaining('Failed for provider 10045 of board 25B')]);
  await mendIssuing();

  expect(paid(await cycle(office, '2026-11-09'))).toEqual(['25B 10045 1426.67', '48B 10045 261.00']);
  await expectSettled(office);
});

it('gives up the whole run, for a job to retry, when a connection is lost', async () => {
  await database.execute(`
    CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NEW; END $$;
    CREATE TRIGGER fails BEFORE INSERT ON remittances FOR EACH ROW EXECUTE FUNCTION hang_up()`);
  await expect(office.get(WeeklyRunService).cycle(office.actor)).rejects.toMatchObject({ code: '57P01' });
  await database.execute('DROP TRIGGER fails ON remittances');
  expect(paid(await cycle(office, '2026-11-09'))).toEqual(EXAMPLE_PAYMENTS);
  await expectSettled(office);
});

it('leaves no half of a register or a posting behind when either fails', async () => {
  for (const event of ['INSERT', 'UPDATE']) {
    const mend = await failOn('payments', event);
    await expect(cycle(office, '2026-11-09')).rejects.toThrow('The disk is full');
    expect((await office.run('verify')).ok).toBe(true);
    await mend();
  }
  expect(paid(await cycle(office, '2026-11-09'))).toEqual(EXAMPLE_PAYMENTS);
  await expectSettled(office);
});

it('writes a remittance on the next run when writing it was cut short', async () => {
  const save = async (document) => {
    if (document.name.includes('48B-10045') && document.name.endsWith('.html')) throw new Error('No space left');
    return writeDocument(outFolder(office), document);
  };
  const { troubles } = await office.get(WeeklyRunService).cycle(office.actor, { save });
  expect(troubles).toEqual([{ board: '48B', upi: '10045', message: 'No space left' }]);
  expect((await office.run('remit', '--out', outFolder(office))).written).toHaveLength(2);
  expect([filesOf(office, /\.835$/).length, filesOf(office, /advice/).length]).toEqual([3, 3]);
  await expectSettled(office);
});

it('refuses a bad folder or board before it finalizes anything', async () => {
  const claim = await enter(office.on('2026-11-02'), '20');
  office.on('2026-11-09');
  await expect(office.run('cycle', '--out', office.write('a-file', ''))).rejects.toMatchObject({ code: 'BAD_FOLDER' });
  await expect(office.run('cycle', '--out', outFolder(office), '--board', '99Z')).rejects.toMatchObject({
    code: 'NOT_FOUND',
  });
  expect(await processingOf(office, claim)).toBe('U');
});

it('has the database itself refuse to change what was paid or issued', async () => {
  await cycle(office, '2026-11-09');
  for (const sql of [
    'UPDATE claims SET posting_id = NULL',
    'UPDATE postings SET check_number = NULL, check_date = NULL',
    'UPDATE postings SET payment_id = 2',
    'UPDATE postings SET net = 0',
    'DELETE FROM postings',
    "UPDATE payments SET check_date = '2026-11-10'",
    'UPDATE payments SET amount = 1, net = 1',
    "UPDATE payments SET void_date = '2026-11-10'",
    "UPDATE payments SET check_number = check_number || 'X'",
    'DELETE FROM payments',
    "UPDATE remittance_chunks SET content = ''",
    'DELETE FROM remittance_chunks',
    "UPDATE remittances SET sha256 = ''",
    'TRUNCATE remittances CASCADE',
  ]) {
    await expect(database.execute(sql)).rejects.toMatchObject({ code: '23001' });
  }
});
