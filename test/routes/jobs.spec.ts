import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JobService } from '#jobs';
import { eventually } from '../support/eventually';
import { EXAMPLE, Office } from '../support/office';

describe('a route that starts a job', () => {
  let office, staff, bodies;

  beforeAll(async () => {
    office = await Office.withReference();
    staff = await office.as(['admin', 'finance']);
    bodies = {
      'rules/try': { files: (await staff.get('/v1/rules/export')).body.files },
      'rates/try': readFileSync(join(EXAMPLE, 'reference/rates.csv'), 'utf8'),
    };
  });
  afterAll(() => office.close());

  test.each(['cycle', 'ap/finalize', 'remit', 'verify', 'medicaid/extracts', 'reprocess', 'rules/try', 'rates/try'])(
    'POST /v1/%s answers 202 and where to look while it goes on, and 200 when it is done',
    async (route) => {
      const post = () => staff.post(`/v1/${route}`).send(bodies[route] ?? {});
      // As when the wait runs out.
      jest.spyOn(office.get(JobService), 'wait').mockImplementationOnce((job) => Promise.resolve(job));

      const { body, headers } = await post().expect(202);

      expect(headers.location).toBe(`/v1/jobs/${body.id}`);
      await eventually(async () => (await staff.get(headers.location)).body.state === 'done');
      expect((await post().expect(200)).body.state).toBe('done');
    },
  );
});
