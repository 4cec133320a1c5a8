import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, Office } from '../support/office';
import { Desk, launch } from './browser';

// The amounts are those of example/README.md and expected.csv. Each test goes on from the one before.
describe('a board whose county auditor writes the checks', () => {
  let browser, office, desk;

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withExampleWeek({ CLAIMBOARD_OUTLIER_DOLLARS: '200' })]);
    await office.load(
      'boards',
      readFileSync(join(EXAMPLE, 'reference/boards.csv'), 'utf8').replaceAll('sequence', 'auditor'),
    );
    office.on('2026-11-09');
    desk = await Desk.of(browser, office, 'manager', ['admin', 'finance']);
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  test("home shows the next run's dollars, and leads to what needs attention", async () => {
    await desk.sees('$1,784.33');
    await desk.inspect('home-before-run');
    await desk.follow('Claims on hold 1');
    expect(await desk.rows('Claims')).toMatchObject([{ 'Control no.': 'A14L1', Net: '$84.00' }]);
    await desk.follow('Outliers');
    expect((await desk.rows('Outliers before the run')).map((row) => row.Net)).toContain('$233.62');
    await desk.inspect('outliers');
  });

  test('an 835 waits for its check number, which is keyed or loaded', async () => {
    await desk.follow('Weekly run');
    await desk.press('Run all steps');
    await desk.press('Run all steps');
    await desk.sees("Waiting for the auditor's numbers: 3 payments.");
    await desk.press('Done');
    await desk.page
      .getByRole('row', { name: /\$261\.00/ })
      .getByRole('button', { name: 'Enter number' })
      .click();
    await desk.fill({ 'Check or EFT number': '7001' });
    await desk.press('Post');
    await desk.sees('Posted 1 payment. ');
    await desk.page
      .getByRole('table', { name: 'Payments to post' })
      .getByText('$261.00')
      .first()
      .waitFor({ state: 'detached' });
    await desk.inspect('check-numbers');

    const numbers = (await desk.rows('Payments to post')).map((row, index) => `${row.Payment},800${index}`);
    await desk.press("Load the auditor's numbers");
    await desk.upload(office.write('checks.csv', ['payment,check_number', ...numbers].join('\n')));
    await desk.sees('Posted 2 payments.');
    await desk.press('Done');
    await desk.press('Issue the 835s');
    await desk.press('Issue the 835s');
    const row = desk.page.getByRole('row', { name: /Check 7001/ });
    expect((await desk.download(row.getByRole('link', { name: 'Download 835' }))).text).toContain('TRN*1*7001*');
  });

  test('paid Medicaid claims go to the state, and its rejection is previewed before it is posted', async () => {
    await desk.follow('Medicaid');
    await desk.press('Make extracts');
    await desk.fill({ Board: '48B' });
    await desk.press('Make extracts');
    expect(await desk.rows('New extracts')).toMatchObject([{ Claims: '1', Net: '$106.65' }]);
    expect((await desk.download(desk.dialog.getByRole('link'))).text).toContain('ST*837*');
    await desk.press('Done');

    const finance = await office.as('finance');
    const [{ id }] = (await finance.get('/v1/medicaid/extracts')).body.items;
    const { claimNumber } = (await office.run('claims', 'list')).find((claim) => claim.lineControlNumber === 'A16L1');
    const answer = await desk.page.request.get(`/v1/medicaid/extracts/${id}/sample-answer?reject=${claimNumber}`);
    await desk.press("Post the state's 835");
    await desk.upload(office.write('state.835', await answer.text()));
    await desk.sees('Nothing has changed.');
    expect(await desk.dialog.locator('.facts').textContent()).toContain('Taken back from providers$106.65');
    expect(await office.run('claims', 'list')).toHaveLength(34);
    await desk.inspect('state-answer');
    await desk.press('Post');
    await desk.press('Done');
    await desk.sees(/^Answered$/);
    await desk.inspect('extracts');
    expect((await office.run('claims', 'list')).filter((claim) => claim.reversal)).toMatchObject([{ net: '-106.65' }]);
  });

  test("the state's eligibility file proposes a span, and shows its dollars once accepted", async () => {
    await desk.follow("The state's eligibility");
    await desk.press("Match the state's file");
    await desk.upload(
      office.write(
        'state.csv',
        'medicaid_id,last_name,first_name,birth_date,from\n910000000005,SAMPLE,ENDED,1968-01-09,2025-07-01',
      ),
    );
    await desk.press('Match');
    await desk.press('Done');
    await desk.page.getByLabel('Select all shown').check();
    await desk.inspect('state-eligibility');
    await desk.press('Accept');
    await desk.press('Accept');
    expect((await desk.rows('Claims before and after')).map((row) => row.Change).sort()).toEqual(['$38.08', '$90.00']);
    await desk.inspect('state-eligibility-accepted');
    await desk.press('Done');
  });

  test('every report opens, and saves as CSV with the rows that it shows', async () => {
    await desk.follow('Reports');
    const titles = (await desk.rows('Reports')).map((row) => row.Report);
    expect(titles.length).toBeGreaterThan(0);
    for (const [index, title] of titles.entries()) {
      await desk.follow('Reports');
      await desk.follow(title);
      const { text } = await desk.download(desk.page.getByRole('link', { name: 'Save as CSV' }));
      await desk.settle();
      const shown = await desk.page.getByRole('table', { name: title, exact: true }).locator('tbody tr').count();
      expect({ title, rows: text.trim().split('\n').length - 1 }).toEqual({ title, rows: shown });
      await desk.inspect(`report-${index}`);
    }
  });
});
