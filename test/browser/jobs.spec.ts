import { JobService } from '#jobs';
import { fillDisk, QUIET, runOutOfAttempts } from '../jobs/support';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

test('a weekly run that failed is seen by an admin, and retried by finance', async () => {
  const [browser, office] = await Promise.all([launch(), Office.withExampleWeek(QUIET)]);
  try {
    const jobs = office.on('2026-11-09').get(JobService);
    await jobs.wait(await jobs.enqueue('ledger.verify', office.actor, {}));
    const makeRoom = await fillDisk(office, 'payments');
    const treasurer = { name: 'treasurer', roles: ['finance'], board: '25B', upi: null };
    const { id } = await runOutOfAttempts(office, (await jobs.enqueue('payments.cycle', treasurer, {})).id);
    await makeRoom();

    const admin = await Desk.of(browser, office, 'admin', ['admin'], { at: '/jobs?state=failed' });
    expect(await admin.rows('Jobs')).toMatchObject([
      { Work: 'Weekly run', By: 'treasurer', State: 'Failed', Details: expect.stringContaining(id), Actions: '' },
    ]);

    const finance = await Desk.of(browser, office, 'finance', ['finance'], { at: '/jobs' });
    await finance.inspect('jobs-failed');
    await finance.press('Retry');
    await finance.sees('on the business date 2026-11-09');
    await finance.press('Retry');
    await finance.sees('The job is done.');
    await finance.dialog.waitFor({ state: 'detached' });
    await finance.page.getByRole('cell', { name: '9', exact: true }).waitFor();
    expect(await finance.rows('Jobs')).toMatchObject([
      { Work: 'Weekly run', State: 'Done', Attempts: '9', Actions: '' },
      { Work: 'Ledger check', State: 'Done', Attempts: '1' },
    ]);
  } finally {
    await browser.close();
    await office.close();
  }
});
