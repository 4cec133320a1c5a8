import { DatabaseService } from '#database';
import { JobService } from '#jobs';
import { invalid } from '#kernel';
import { Office } from '../support/office';
import { COUNSELING, RECOVERY } from '../support/x12-files';
import { CLERK, fillDisk, FOREVER, jobWhen, QUIET, runOutOfAttempts, skipPause } from './support';

describe('an upload that was acknowledged', () => {
  let office;
  const status = async () => (await office.run('files', 'list'))[0].status;

  async function uploadOnFullDisk() {
    const makeRoom = await fillDisk(office, 'file_results');
    const clerk = await office.as('claims');
    const { body } = await clerk
      .post('/v1/files?wait=0')
      .type('application/edi-x12')
      .send(COUNSELING + RECOVERY)
      .expect(202);
    return { makeRoom, clerk, job: await runOutOfAttempts(office, body.jobId) };
  }

  beforeEach(async () => (office = await Office.withReference(QUIET)));
  afterEach(() => office.close());

  test('is tried less and less often while the disk is full, and is finished once there is room', async () => {
    const { makeRoom, job } = await uploadOnFullDisk();
    expect(job).toMatchObject({
      attempts: 8,
      refusal: { code: 'JOB_FAILED', message: expect.stringContaining('again') },
    });
    expect(await status()).toBe('interrupted');

    const minutes = [];
    for (let attempts = 9; attempts <= 16; attempts++) {
      minutes.push(Math.ceil((await skipPause(office, job.id)) / 60));
      await jobWhen(office, job.id, 'failed', attempts);
    }
    expect(minutes).toEqual([1, 2, 4, 8, 16, 32, 60, 60]);

    await makeRoom();
    await skipPause(office, job.id);
    expect(await jobWhen(office, job.id, 'done')).toMatchObject({ attempts: 17, refusal: null });
    expect(await status()).toBe('finished');
    expect(await office.run('claims', 'list')).toHaveLength(34);
    expect(await office.get(DatabaseService).query('SELECT FROM pgboss.job')).toEqual([]);
  });

  test('can be retried without waiting for that', async () => {
    const { makeRoom, clerk, job } = await uploadOnFullDisk();
    await makeRoom();
    await clerk.post(`/v1/jobs/${job.id}/retry`);
    const paused = 'SELECT FROM pgboss.job WHERE start_after > clock_timestamp()';
    expect(await office.get(DatabaseService).query(paused)).toEqual([]);
    await jobWhen(office, job.id, 'done', 9);
    expect(await status()).toBe('finished');
  });

  test('is not stranded by a refusal either', async () => {
    let runs = 0;
    const kind = office
      .get(JobService)
      .register('test.promised', { needs: 'files.submit', untilDone: true }, async () => {
        if (++runs === 1) throw invalid('Not now.');
      });
    await expect(kind.start(CLERK, null, FOREVER)).rejects.toThrow('Not now.');
    const [{ id }] = await office.run('jobs', 'list');
    expect(Math.ceil((await skipPause(office, id)) / 60)).toBe(1);
    expect(await jobWhen(office, id, 'done')).toMatchObject({ attempts: 2, refusal: null });
  });
});
