import { join } from 'node:path';
import PgBoss from 'pg-boss';
import { DatabaseService } from '#database';
import { JobService, WorkerService } from '#jobs';
import { eventually } from '../support/eventually';
import { emptyDatabaseUrl, Office } from '../support/office';
import { COUNSELING, RECOVERY } from '../support/x12-files';
import { jobWhen, QUIET } from './support';

let old, ids;

/** Leaves a job in each state, an upload that was given up and a schedule that is overdue, with no worker up. */
beforeEach(async () => {
  old = await Office.withReference(QUIET);
  await old.get(WorkerService).stop();
  const database = old.get(DatabaseService);
  const verify = async () => (await old.get(JobService).enqueue('ledger.verify', old.actor, {})).id;
  const clerk = await old.as('claims');
  const upload = await clerk
    .post('/v1/files?wait=0')
    .type('application/edi-x12')
    .send(COUNSELING + RECOVERY);
  ids = { upload: upload.body.jobId, queued: await verify(), running: await verify(), failed: await verify() };
  await database.execute(`UPDATE jobs SET state = 'running', attempts = 3 WHERE id = $1`, [ids.running]);
  await database.execute(
    `UPDATE jobs SET state = 'failed', attempts = 8, finished_at = now() - interval '1 day', refusal_kind = 'unavailable',
       refusal = '{"code":"JOB_FAILED","message":"Given up."}' WHERE id = ANY($1)`,
    [[ids.failed, ids.upload]],
  );
  await database.execute(`UPDATE file_deliveries SET status = 'interrupted'`);
  await old.run('ap', 'schedule', '25B', '0 6 29 2 *', '--time-zone', 'America/New_York');
  await old.run('ap', 'schedule', '48B', '0 6 29 2 *', '--time-zone', 'America/Chicago');
  await database.execute(`UPDATE job_schedules SET next_run_at = now() - interval '9 days' WHERE key = '48B'`);
});
afterEach(() => old.close());

/** 0.1.0 had no limit of attempts in the row, and a queue whose entries named the jobs that waited. */
async function storeAsFirstRelease() {
  const session = await old.get(DatabaseService).openSession();
  await session.query(`DROP SCHEMA pgboss CASCADE; ALTER TABLE jobs DROP attempt_limit;
    DELETE FROM migrations WHERE name ^@ 'JobsAttemptLimit'`);
  const db = { executeSql: (text, values) => session.query(text, values) };
  const boss = await new PgBoss({ db, supervise: false, schedule: false }).start();
  await boss.createQueue('claimboard', { policy: 'short' });
  await boss.send('claimboard', { jobId: ids.queued }, { singletonKey: ids.queued });
  await session.end();
}

async function restored() {
  const [file, DATABASE_URL] = [join(old.folder, 'jobs.backup'), await emptyDatabaseUrl()];
  await old.run('backup', file);
  expect(await old.commandWith({ DATABASE_URL }, 'restore', file)).toMatchObject({ status: 0 });
  return DATABASE_URL;
}

test.each([
  ['a backup and its restore', restored],
  ['an upgrade from 0.1.0', () => storeAsFirstRelease().then(() => old.environment.DATABASE_URL)],
  ['the restore of a backup of 0.1.0', () => storeAsFirstRelease().then(restored)],
])('jobs and schedules carry over %s', async (_, carryOver) => {
  const [waiting] = await old.run('ap', 'schedules');
  const office = await Office.open({ ...QUIET, DATABASE_URL: await carryOver() });
  try {
    expect(await jobWhen(office, ids.queued, 'done')).toMatchObject({ attempts: 1 });
    expect(await jobWhen(office, ids.running, 'done')).toMatchObject({ attempts: 4 });
    expect(await jobWhen(office, ids.upload, 'done')).toMatchObject({ attempts: 9 });
    expect(await office.run('files', 'list')).toMatchObject([{ status: 'finished' }]);

    const overdue = await eventually(async () => (await office.run('ap', 'schedules'))[1].lastJobId);
    await jobWhen(office, overdue, 'done');
    expect(await office.run('jobs', 'list', '--kind', 'payments.cycle')).toMatchObject([{ board: '48B' }]);
    expect((await office.run('ap', 'schedules'))[0]).toEqual(waiting);

    expect(await office.run('jobs', 'show', ids.failed)).toMatchObject({ state: 'failed', attempts: 8 });
    await office.run('jobs', 'retry', ids.failed);
    await jobWhen(office, ids.failed, 'done', 9);

    const left = await office.get(DatabaseService).query(`SELECT name, data->>'key' AS key FROM pgboss.job ORDER BY 2`);
    expect(left).toEqual(['25B', '48B'].map((key) => ({ name: 'claimboard-schedules', key })));
  } finally {
    await office.close();
  }
});
