import { EVALUATION, line, outcomes, THERAPY, withProcedures } from '../limits/support';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

test('a limit and a conflict are entered, and the claim that a conflict changes is found', async () => {
  const [browser, office] = await Promise.all([launch(), Office.withReference()]);
  try {
    await withProcedures(office);
    const desk = await Desk.of(browser, office, 'state', ['admin'], {});
    const save = async (button, values, picture) => {
      await desk.page.getByRole('button', { name: button }).click();
      await desk.fill(values);
      await desk.inspect(picture);
      await desk.dialog.getByRole('button', { name: 'Save' }).click();
      await desk.dialog.waitFor({ state: 'hidden' });
    };

    await desk.go('/setup?tab=limits');
    await save(
      'Add limit',
      { Procedure: THERAPY, 'At most': '500', 'Counted in': 'dollars', 'In a': 'month' },
      'limit-form',
    );
    await desk.page.getByText('500.00 a month').waitFor();
    await desk.inspect('limits');

    await desk.go('/setup?tab=conflicts');
    await save('Add conflict', { Procedure: EVALUATION, Is: 'excludes', 'Other procedure': THERAPY }, 'conflict-form');
    await desk.page.getByRole('cell', { name: 'Not paid on a day with' }).waitFor();
    await desk.inspect('conflicts');

    await outcomes(office, line(EVALUATION));
    await outcomes(office, line(THERAPY));
    await desk.go('/worklists?tab=conflicts');
    expect(await desk.rows('Claims')).toHaveLength(1);
    await desk.inspect('conflicts-worklist');
    await desk.page.getByRole('link', { name: 'Reprocess member' }).click();
    await desk.page.getByRole('button', { name: 'Preview' }).click();
    await desk.page.getByText('CONFL').first().waitFor();
  } finally {
    await browser.close();
    await office.close();
  }
});
