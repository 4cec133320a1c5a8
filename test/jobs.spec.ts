import { once } from 'node:events';
import { openCore } from '#core';
import { DatabaseService } from '#database';
import { JobService, ScheduleService, WorkerService } from '#jobs';
import { Clock, invalid, Settings } from '#kernel';
import { eventually } from './support/eventually';
import { Office } from './support/office';

const FOREVER = 170_000;

describe('jobs', () => {
  let office, jobs, database;
  const clerk = { name: 'clerk', roles: ['claims'], board: '25B', upi: null };
  const gate = () => {
    const controller = new AbortController();
    return { opened: once(controller.signal, 'abort'), open: () => controller.abort() };
  };

  beforeAll(async () => {
    office = await Office.open({ CLAIMBOARD_LOG_LEVEL: 'silent' });
    jobs = office.get(JobService);
    database = office.get(DatabaseService);
  });
  afterAll(() => office.close());

  test('a job runs as its actor, on the date it was asked for', async () => {
    const { opened, open } = gate();
    const kind = jobs.register('test.echo', async (actor, input) => {
      await opened;
      return { actor, input, today: office.get(Clock).today() };
    });
    const job = await office
      .on('2026-11-02')
      .get(DatabaseService)
      .transaction(() => kind.enqueue(clerk, [1, 'two']));
    office.on('2026-11-09');
    open();
    const { state, result } = await jobs.wait(job, FOREVER);
    expect({ state, result }).toEqual({
      state: 'done',
      result: { actor: clerk, input: [1, 'two'], today: '2026-11-02' },
    });
    expect(office.get(Clock).today()).toBe('2026-11-09');
  });

  test('a job is lost with the transaction that asked for it', async () => {
    const kind = jobs.register('test.undone', async () => 1);
    const job = await database.rehearse(() => kind.enqueue(clerk, null));
    await expect(jobs.get(clerk, job.id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('a refusal ends a job at once, and reaches whoever waits', async () => {
    const kind = jobs.register('test.refused', () => Promise.reject(invalid('No.', { row: 3 })));
    const refusal = { code: 'INVALID', message: 'No.' };
    await expect(kind.start(clerk, null, FOREVER)).rejects.toMatchObject({ ...refusal, kind: 'invalid' });
    const { items } = await jobs.list(clerk, { kind: 'test.refused' });
    expect(items).toMatchObject([{ state: 'refused', attempts: 1, refusal: { ...refusal, row: 3 } }]);
  });

  test('any other error is retried, and in the end given up without its text', async () => {
    let calls = 0;
    const flaky = jobs.register('test.flaky', async () => (++calls === 1 ? Promise.reject(new Error('blip')) : 'fine'));
    expect(await flaky.start(clerk, null, FOREVER)).toMatchObject({ state: 'done', attempts: 2, result: 'fine' });

    const broken = jobs.register('test.broken', () => Promise.reject(new Error('JANE DOE')));
    const job = await database.transaction(async () => {
      const job = await broken.enqueue(clerk, null);
      await database.execute('UPDATE jobs SET attempts = 7 WHERE id = $1', [job.id]);
      return job;
    });
    const failed = await jobs.wait(job, FOREVER);
    expect(failed).toMatchObject({ state: 'failed', attempts: 8, refusal: { code: 'JOB_FAILED' } });
    expect(JSON.stringify(failed)).not.toContain('JANE');
  });

  test('a long job shows progress, blocks no other, and is not taken by a second worker', async () => {
    const { opened, open } = gate();
    let runs = 0;
    const long = async (_actor, _input, { progress }) => {
      runs++;
      progress(3, 10, 'Deciding');
      await opened;
    };
    const job = await jobs.register('test.long', long).enqueue(clerk, null);
    const progress = await eventually(async () => (await jobs.get(clerk, job.id)).progress);
    expect(progress).toEqual({ done: 3, total: 10, label: 'Deciding' });

    const other = await openCore(new Settings(office.environment), office.clock);
    other.get(JobService).register('test.long', long);
    other.get(JobService).register('test.short', async () => 1);
    other.get(WorkerService).start();
    const short = jobs.register('test.short', async () => 1);
    const shorts = await Promise.all([1, 2, 3, 4, 5, 6].map(() => short.start(clerk, null, FOREVER)));
    expect(shorts.map((job) => [job.state, job.attempts])).toEqual(Array(6).fill(['done', 1]));
    await other.close();
    open();
    expect(await jobs.wait(job, FOREVER)).toMatchObject({ state: 'done', attempts: 1 });
    expect(runs).toBe(1);
  });

  test('a job whose worker lost its connections is stopped and run again', async () => {
    let runs = 0;
    const kind = jobs.register('test.cut', async (_actor, _input, { signal }) => {
      if (++runs > 1) return 'second';
      await once(signal, 'abort');
      signal.throwIfAborted();
    });
    const job = await kind.enqueue(clerk, null);
    await eventually(() => runs === 1);
    await database.query(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE datname = current_database() AND pid <> pg_backend_pid()`);
    const finished = await eventually(() => jobs.wait(job, FOREVER).catch(() => undefined));
    expect(finished).toMatchObject({ state: 'done', attempts: 2, result: 'second' });
  });

  test('a schedule that is overdue gives one job, and moves on', async () => {
    const schedules = office.get(ScheduleService);
    const kind = jobs.register('test.weekly', async (actor) => actor.board);
    const timing = { cron: '0 6 * * MON', timeZone: 'UTC' };
    const { nextRunAt } = await schedules.set(kind, '25B', timing, clerk, null);
    expect([nextRunAt.getUTCDay(), nextRunAt.getUTCHours()]).toEqual([1, 6]);
    await database.execute(`UPDATE job_schedules SET next_run_at = now() - interval '30 days'`);
    await Promise.all([schedules.enqueueDue(), schedules.enqueueDue()]);
    const id = await eventually(async () => (await schedules.list(kind))[0].lastJobId);
    expect(await jobs.wait({ id }, FOREVER)).toMatchObject({ result: '25B' });
    expect((await jobs.list(clerk, { kind: 'test.weekly' })).items).toHaveLength(1);
    await expect(schedules.set(kind, '25B', { cron: 'weekly' }, clerk, null)).rejects.toThrow('five cron fields');
    await expect(schedules.set(kind, '25B', { ...timing, timeZone: 'Ohio' }, clerk, null)).rejects.toThrow('time zone');
  });

  test('a job is seen only within its scope', async () => {
    const job = await jobs.register('test.scoped', async () => 1).enqueue(clerk, null);
    for (const scope of [
      { board: '31B', upi: null },
      { board: null, upi: '10045' },
    ]) {
      await expect(jobs.get(scope, job.id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
      expect((await jobs.list(scope)).items).toEqual([]);
    }
    const auditor = await office.as('auditor');
    expect((await auditor.get(`/v1/jobs/${job.id}`)).body).toMatchObject({ kind: 'test.scoped', requestedBy: 'clerk' });
    await auditor.get('/v1/jobs/nonsense').expect(404);
  });
});
