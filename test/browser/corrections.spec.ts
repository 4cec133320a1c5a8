import { cycle, splitOf } from '../payments/support';
import { family, send, sendOne } from '../support/claims';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

// Each line is 4 units billed at 100.00, for which Medicaid pays 4 × 22.50.
describe('making good a wrong result, at the workbench', () => {
  let browser, office, examiner;
  const claims = {};
  const line = (id, day) => ({ id, date: `2026-10-${day}` });
  const act = (...words) => office.run('claims', ...words);

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withReference()]);
    claims.reversed = await sendOne(office, line('R', '01'));
    claims.wrong = await sendOne(office, { control: 'W', lines: [line('W1', '05'), line('W2', '06')] });
    claims.real = [await sendOne(office, line('D1', '05')), await sendOne(office, line('D2', '06'))];
    claims.renumbered = await sendOne(office, line('OLD', '07'));
    await cycle(office, '2026-11-09');
    await act('reverse', claims.reversed, '--reason', 'MCDWC');
    await send(office, { ...line('NEW', '07'), replaces: claims.renumbered });
    await send(office, { control: 'W', voids: claims.wrong, lines: [line('W1', '05')] });
    examiner = await Desk.of(browser, office, 'examiner', ['claims']);
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  test('a reversed claim is reinstated with a note, after its preview', async () => {
    await examiner.go(`/claims/${claims.reversed}`);
    await examiner.press('Reinstate');
    await examiner.fill({ Note: 'It was the right client' });
    await examiner.dialog.getByText('$90.00').first().waitFor();
    await examiner.inspect('reinstate');
    await examiner.press('Reinstate');
    await examiner.page.waitForURL(`**/claims/${splitOf(claims.reversed)}`);
    await examiner.sees('It was the right client');
    expect(await family(office, claims.reversed)).toEqual(['payable 90.00', 'reversal MCDWC -90.00', 'payable 90.00']);
  });

  test("a void's report shows the line that it did not list", async () => {
    const [{ id }] = await office.run('files', 'list');
    await examiner.go(`/files/${id}`);
    await examiner.sees('$90.00 taken back');
    await examiner.inspect('file-unlisted');
    expect(await examiner.rows('Errors and warnings')).toMatchObject([
      { 'What is wrong': expect.stringContaining('line W2') },
    ]);
  });

  test('freed duplicates are found from the home page, and paid together', async () => {
    await examiner.go('/');
    const attention = examiner.page.getByRole('link', { name: 'Duplicates that can now be paid 2' });
    await attention.waitFor();
    await examiner.inspect('home-freed');
    await attention.click();
    await examiner.sees(claims.real[1]);
    expect((await examiner.rows('Claims')).map((row) => row.Claim)).toEqual(claims.real);
    await examiner.page.getByRole('checkbox').first().check();
    await examiner.inspect('freed-duplicates');
    await examiner.press('Refresh');
    await examiner.dialog.getByText('$180.00').first().waitFor();
    await examiner.inspect('freed-duplicates-refresh');
    await examiner.press('Refresh');
    await examiner.sees('No duplicate is waiting to be paid.');
    for (const claim of claims.real) expect(await family(office, claim)).toEqual(['denied DUPLC', 'payable 90.00']);
  });

  test("a claim's page tells staff's values, and links to the claim that it may repeat", async () => {
    const first = await sendOne(office, line('S', '12'));
    const suspect = await sendOne(office, { ...line('S', '12'), service: 'H0004:HQ' });
    await act('correct', first, '--reason', 'MCDUN', '--units', '2');
    await examiner.go(`/claims/${suspect}`);
    await examiner.inspect('claim-suspect');
    await examiner.follow(first);
    await examiner.sees('Staff set units 2 (the provider sent 4).');
    await examiner.inspect('claim-staff-values');
  });

  test.each(['OLD', 'NEW'])('the quick search finds a renumbered claim by %s', async (control) => {
    await examiner.go('/');
    await examiner.page.keyboard.press('/');
    await examiner.page.getByRole('combobox', { name: 'Search' }).fill(control);
    await examiner.page.getByRole('option', { name: /^Claim \d/ }).click();
    await examiner.settle();
    expect(examiner.page.url()).toContain(claims.renumbered);
  });
});
