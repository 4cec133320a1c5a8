import { DatabaseService } from '#database';
import { JobService } from '#jobs';
import { Office } from '../support/office';
import { BY_CLAIMS, CLERK, fillDisk, jobWhen, QUIET, runOutOfAttempts } from './support';

const TREASURER = { name: 'treasurer', roles: ['finance'], board: '25B', upi: null };

describe('retrying a job', () => {
  let office, jobs;
  const failedJob = async (kind, actor, input) => runOutOfAttempts(office, (await jobs.enqueue(kind, actor, input)).id);

  beforeAll(async () => {
    office = await Office.withExampleWeek(QUIET);
    jobs = office.get(JobService);
  });
  afterAll(() => office.close());

  test("a weekly run that failed is retried by its board's finance staff alone, on its own date", async () => {
    const makeRoom = await fillDisk(office.on('2026-11-09'), 'payments');
    const { id } = await failedJob('payments.cycle', TREASURER, { board: '25B' });
    await makeRoom();
    const retry = async (role, scope?) => (await office.as(role, scope)).post(`/v1/jobs/${id}/retry`);

    office.on('2026-11-10');
    expect((await retry('admin')).body).toMatchObject({
      status: 403,
      detail: 'Retrying this job needs the role finance.',
    });
    expect((await retry('auditor')).status).toBe(403);
    expect((await retry('finance', { board: '48B' })).status).toBe(404);
    expect((await retry('provider', { upi: '10045' })).status).toBe(404);
    expect(await jobs.get(TREASURER, id)).toMatchObject({ state: 'failed', attempts: 8 });

    expect((await retry('finance')).body).toMatchObject({ id, refusal: null, requestedBy: 'treasurer' });
    expect(await jobWhen(office, id, 'done')).toMatchObject({ attempts: 9, asOf: '2026-11-09' });
    // Board 25B's two payments of example/expected.csv. The statewide retrier did not widen the job to 48B.
    const { items } = (await (await office.as('finance')).get('/v1/payments')).body;
    expect(items.map(({ amount }) => amount).sort()).toEqual(['1426.67', '96.66']);

    expect((await retry('finance')).body).toMatchObject({ status: 409, code: 'JOB_NOT_FAILED' });
    expect(await office.run('audit', 'trail', '--action', 'job.retry')).toMatchObject([
      {
        actor: expect.stringMatching(/^finance-/),
        subject: id,
        board: '25B',
        details: { kind: 'payments.cycle', attempts: 8 },
      },
    ]);
  });

  test('the commands list, show and retry a failed job, which gets eight more attempts', async () => {
    jobs.register('test.broken', BY_CLAIMS, () => Promise.reject(new Error('blip')));
    const { id } = await failedJob('test.broken', CLERK, null);
    expect(await office.run('jobs', 'list', '--state', 'failed', '--kind', 'test.broken')).toMatchObject([{ id }]);
    expect((await office.command('jobs', 'list')).stdout).toMatch(new RegExp(`${id} +test.broken +failed +8 `));
    expect((await office.command('jobs', 'show', id)).stdout).toContain('JOB_FAILED: The job was given up after 8');

    expect(await office.run('jobs', 'retry', id)).toMatchObject({
      id,
      state: 'queued',
      refusal: null,
      finishedAt: null,
    });
    await runOutOfAttempts(office, id);
    expect(await office.run('jobs', 'show', id)).toMatchObject({ state: 'failed', attempts: 16 });
    await expect(office.run('jobs', 'retry', 'nonsense')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('two people who retry at once run it once', async () => {
    let [broken, runs] = [true, 0];
    jobs.register('test.mended', BY_CLAIMS, async () => (broken ? Promise.reject(new Error('blip')) : ++runs));
    const { id } = await failedJob('test.mended', CLERK, null);
    broken = false;
    const outcomes = await Promise.allSettled([1, 2].map(() => office.run('jobs', 'retry', id)));
    expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['JOB_NOT_FAILED', undefined]);
    expect(await jobWhen(office, id, 'done')).toMatchObject({ attempts: 9, result: 1 });
    expect(await office.get(DatabaseService).query('SELECT FROM pgboss.job WHERE id = $1', [id])).toEqual([]);
  });

  test.each([
    ['file.process', 'files.submit'],
    ['claims.reprocess', 'claims.write'],
    ['rules.try', 'rules.read'],
    ['rates.try', 'rules.read'],
    ['medicaid.extract', 'medicaid.run'],
    ['payments.cycle', 'payments.run'],
    ['payments.finalize', 'payments.run'],
    ['payments.remit', 'payments.run'],
    ['ledger.verify', 'payments.read'],
  ])('%s needs %s, as its route does', (kind, needs) => {
    expect(jobs.registered(kind).needs).toBe(needs);
  });
});
