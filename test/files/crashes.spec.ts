import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { DatabaseService } from '#database';
import { WorkerService } from '#jobs';
import { FileIntakeService } from '#intake';
import { PACKAGE_ROOT } from '#kernel';
import { eventually } from '../support/eventually';
import { Office } from '../support/office';
import { COUNSELING, RECOVERY } from '../support/x12-files';
import { ledger, segments, submit } from './support';

const FILE = COUNSELING + RECOVERY;
const outcomeOf = async (office, file) => ({
  claims: await ledger(office),
  summary: file.summary,
  statuses: segments(file.texts[277], 'STC', 'QTY', 'AMT'),
});

let clean, office;
beforeAll(async () => {
  const reference = await Office.withReference();
  clean = await outcomeOf(reference, await submit(reference, FILE));
  await reference.close();
  expect(clean.claims.length).toBe(34);
});
beforeEach(async () => (office = await Office.withReference({ CLAIMBOARD_BATCH_LINES: '2' })));
afterEach(() => office.close());

/** Kills a real `submit` when it has made some claims and stands inside the transaction of a later batch. */
async function killPartWay() {
  const database = office.get(DatabaseService);
  const holder = await database.openSession();
  await holder.query(`
    SELECT pg_advisory_lock(1);
    CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
    CREATE TRIGGER stall AFTER INSERT ON file_results FOR EACH ROW WHEN (NEW.reference = 'A08') EXECUTE FUNCTION stall()`);
  const command = [
    join(PACKAGE_ROOT, 'bin/claimboard.js'),
    'submit',
    office.write('week.837', FILE),
    '--as-of',
    '2026-11-02',
  ];
  const child = spawn(process.execPath, command, { env: { ...process.env, ...office.environment }, stdio: 'ignore' });
  await eventually(() =>
    database.first(`SELECT FROM pg_locks WHERE locktype = 'advisory' AND objid = 1 AND NOT granted`),
  );
  child.kill('SIGKILL');
  await once(child, 'exit');
  // A01 to A06. A07 shares its batch with A08.
  expect((await ledger(office)).length).toBe(13);
  expect(await database.query('SELECT FROM file_answers')).toEqual([]);
  await holder.end();
}

it('finishes a killed file when it is submitted again, on its first date', async () => {
  await office.get(WorkerService).stop();
  await killPartWay();
  // A09L1 is a year old to the day, so a later date would deny it.
  expect(await outcomeOf(office, await submit(office.on('2026-11-05'), FILE))).toEqual(clean);
});

it('has a worker finish a killed file', async () => {
  await killPartWay();
  await eventually(async () => (await office.run('files', 'list'))[0].status === 'finished');
  expect(await ledger(office)).toEqual(clean.claims);
});

it('takes the same file three times at once as one', async () => {
  const files = await Promise.all([1, 2, 3].map(() => submit(office, FILE)));
  for (const file of files) expect(await outcomeOf(office, file)).toEqual(clean);
  expect(new Set(files.flatMap(({ answers }) => answers.map(({ id }) => id))).size).toBe(4);
  expect((await office.get(DatabaseService).query('SELECT FROM contents')).length).toBe(5);
});

it('keeps nothing of an upload that breaks off', async () => {
  async function* content() {
    yield Buffer.alloc(1024 ** 2 + 1, ' ');
    throw new Error('aborted');
  }
  await expect(office.get(FileIntakeService).submit(office.actor, { name: 'a', content: content() })).rejects.toThrow(
    'aborted',
  );
  expect(await office.get(DatabaseService).query('SELECT FROM files UNION ALL SELECT FROM content_chunks')).toEqual([]);
});
