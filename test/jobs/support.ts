import { once } from 'node:events';
import { openCore } from '#core';
import { DatabaseService } from '#database';
import { JobService, WorkerService } from '#jobs';
import { Settings } from '#kernel';
import { eventually } from '../support/eventually';

export const FOREVER = 170_000;
export const QUIET = { CLAIMBOARD_LOG_LEVEL: 'silent' };
export const BY_CLAIMS = { needs: 'claims.write' };
export const CLERK = { name: 'clerk', roles: ['claims'], board: '25B', upi: null };

export function gate() {
  const controller = new AbortController();
  return { opened: once(controller.signal, 'abort'), open: () => controller.abort() };
}

/** Another process's worker on the office's database, which knows these test kinds. The caller closes it. */
export async function startWorker(office, handlers = {}) {
  const core = await openCore(new Settings(office.environment), office.clock);
  for (const [kind, handler] of Object.entries(handlers)) core.get(JobService).register(kind, BY_CLAIMS, handler);
  core.get(WorkerService).start();
  return core;
}

export function jobWhen(office, id, state, attempts?) {
  return eventually(async () => {
    const job = await office.get(JobService).get(office.actor, id);
    return job.state === state && job.attempts === (attempts ?? job.attempts) && job;
  });
}

/** Ends the pause before a job's next attempt. Gives how long it was to be, in seconds from the moment of asking. */
export async function skipPause(office, id) {
  const { seconds } = await office.get(DatabaseService).one(
    `UPDATE pgboss.job entry SET start_after = now() FROM pgboss.job before WHERE entry.id = $1 AND before.id = $1
     RETURNING extract(epoch FROM before.start_after - now())::float AS seconds`,
    [id],
  );
  await office.get(DatabaseService).execute('NOTIFY claimboard_jobs');
  return seconds;
}

/** Lets a job that always fails use up its attempts, without the pauses between them. */
export function runOutOfAttempts(office, id) {
  return eventually(async () => {
    const job = await office.get(JobService).get(office.actor, id);
    await office
      .get(DatabaseService)
      .execute(`UPDATE pgboss.job SET start_after = now() WHERE id = $1 AND state = 'retry'`, [id]);
    await office.get(DatabaseService).execute('NOTIFY claimboard_jobs');
    return job.state === 'failed' && job;
  });
}

/** Makes each insert into the table fail as it does on a full disk. Gives the function that makes room again. */
export async function fillDisk(office, table) {
  const database = office.get(DatabaseService);
  await database.execute(`
    CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER no_room BEFORE INSERT ON ${table} EXECUTE FUNCTION no_room()`);
  return () => database.execute('DROP FUNCTION no_room CASCADE');
}
