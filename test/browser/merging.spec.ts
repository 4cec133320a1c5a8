import { enrollAgain, MCD, NON, SECOND } from '../merging/support';
import { ENDED } from '../support/claims';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

let browser, office;
beforeAll(async () => ([browser, office] = await Promise.all([launch(), Office.withReference()])));
afterAll(async () => {
  await browser.close();
  await office.close();
});

test('staff find a pair, preview its merge, make it and undo it', async () => {
  await enrollAgain(office, ENDED, [`${NON},2026-01-01,,`]);
  const desk = await Desk.of(browser, office, 'enroller', ['membership'], { board: '25B' });
  await desk.go('/reports/duplicate-members');
  await desk.sees(SECOND);
  await desk.inspect('likely-pairs');

  await desk.go(`/members/${ENDED}`);
  await desk.press('Merge');
  await desk.dialog.waitFor();
  await desk.fill({ 'UCI to drop': SECOND });
  expect(await desk.rows('Coverage that is dropped')).toMatchObject([{ Plan: NON, 'Plan that stands': MCD }]);
  await desk.inspect('merge');
  await desk.press('Merge');
  await desk.sees('Merged UCIs');
  await desk.go(`/members/${SECOND}`);
  await desk.sees(`Member ${ENDED}`);
  expect((await desk.rows('Spans')).map((row) => row.Plan)).toEqual([MCD, NON]);
  await desk.inspect('merged-member');

  await desk.press('Undo a merge');
  await desk.sees('Coverage that it has again');
  await desk.inspect('unmerge');
  await desk.press('Undo a merge');
  await desk.sees(`Member ${SECOND} is restored`);
  await desk.close();
});
