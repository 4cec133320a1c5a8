import { Office } from '../support/office';
import { Desk, launch } from './browser';

const MARKUP = '<img src=x onerror=alert(1)>';

describe('keeping records at the workbench', () => {
  let browser, office, desk;

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withExampleWeek()]);
    desk = await Desk.of(browser, office, 'manager', ['claims', 'membership', 'contracts'], { board: '25B' });
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  test("markup in a member's name is shown as text", async () => {
    await office.load(
      'members',
      'uci,last_name,first_name,birth_date,sex',
      `4100050,${MARKUP},<b>Bold</b>,1990-01-01,F`,
    );
    await office.load('eligibility', 'uci,plan,from', '4100050,MHMCD25STD,2026-01-01');
    const name = `${MARKUP}, <b>Bold</b>`.toUpperCase();
    await desk.go('/members');
    expect((await desk.rows('Members')).map((row) => row.Name.toUpperCase())).toContain(name);
    expect(await desk.page.locator('main :is(img, b)').count()).toBe(0);

    await desk.page.keyboard.press('/');
    await desk.dialog.getByRole('combobox').fill('4100050');
    await desk.dialog.getByRole('option', { name }).waitFor();
    await desk.inspect('quick-search');
    await desk.page.keyboard.press('Enter');
    await desk.page.getByRole('heading', { name }).waitFor();
    expect(await desk.page.locator('main :is(img, b)').count()).toBe(0);
    expect(await desk.page.title()).toBe('Member · Claimboard');
  });

  test('filters are in the address, and survive a reload and the back button', async () => {
    await desk.go('/claims');
    await desk.fill({ 'Member UCI': '4100003', Decision: 'payable' });
    await desk.page.waitForURL(/(?=.*uci=4100003)(?=.*status=payable)/);
    await desk.go(desk.page.url());
    const rows = await desk.rows('Claims');
    expect(rows.map((row) => row['Control no.'])).toEqual(expect.arrayContaining(['A05L1', 'A05L2', 'A05L3']));
    expect(new Set(rows.map((row) => row.Member))).toEqual(new Set(['4100003']));
    await desk.page.keyboard.type('jj');
    await desk.page.keyboard.press('Enter');
    await desk.page.getByRole('heading', { name: `Claim ${rows[1].Claim}` }).waitFor();
    await desk.page.goBack();
    expect(await desk.rows('Claims')).toEqual(rows);
    await desk.page.keyboard.press('?');
    await desk.sees('Open the row');
    await desk.inspect('shortcuts');
  });

  test('a long list grows by a page at a time', async () => {
    const ucis = Array.from({ length: 130 }, (_, index) => 4200000 + index);
    await office.load(
      'members',
      'uci,last_name,first_name,birth_date,sex',
      ...ucis.map((uci, index) => `${uci},PAGED,MEMBER,${1880 + index}-01-01,F`),
    );
    await office.load('eligibility', 'uci,plan,from', ...ucis.map((uci) => `${uci},MHMCD25STD,2026-01-01`));
    await desk.go('/members?search=paged');
    expect(await desk.rows('Members')).toHaveLength(100);
    await desk.press('Show more');
    await desk.sees('All 130 rows');
    expect((await desk.rows('Members')).map((row) => Number(row.UCI)).sort()).toEqual(ucis);
  });

  test('enrolling warns of a likely duplicate, and an edit keeps the masked SSN', async () => {
    await desk.go('/members');
    await desk.press('Enroll');
    await desk.fill({
      'Last name': 'Sample',
      'First name': 'Medicaid',
      'Birth date': '1980-03-14',
      Sex: 'F',
      SSN: '123-45-6780',
    });
    await desk.press('Enroll');
    expect(await desk.rows('Likely duplicates')).toMatchObject([{ UCI: '4100001' }]);
    await desk.inspect('enroll');
    await desk.press('Enroll as a different person');
    await desk.sees('No span covers this member');
    await desk.inspect('member-empty');
    await desk.press('Edit');
    await desk.fill({ City: 'DAYTON' });
    await desk.press('Save');
    await desk.dialog.waitFor({ state: 'detached' });
    await desk.sees('DAYTON');
    expect(await desk.page.locator('.facts').textContent()).toMatch(/SSN\D+6780/);
  });

  test('a claim is keyed by hand, and saved only after its preview', async () => {
    await desk.go('/claims/new');
    await desk.fill({ Provider: '10045', 'Member UCI': '4100001', 'Control number': 'PAPER1', Diagnoses: 'F32.9' });
    await desk.fill({ 'Service date': '2026-10-27', Procedure: 'H0004', Modifiers: 'HE', Units: '2', Billed: 'sixty' });
    await desk.press('Preview');
    expect(await desk.page.getByRole('alert').textContent()).toMatch(/billed/);
    await desk.fill({ Billed: '60' });
    await desk.press('Preview');
    // Two units at 22.50.
    expect(await desk.rows('Decided lines')).toMatchObject([{ Billed: '$60.00', Net: '$45.00' }]);
    expect(await office.run('claims', 'list')).toHaveLength(34);
    await desk.inspect('entry');
    await desk.press('Save the claim');
    await desk.sees('The claim is saved.');
    expect(await office.run('claims', 'list')).toHaveLength(35);
  });

  test('an import names its bad rows, and a good one is tried before it is loaded', async () => {
    const providers = (npi) =>
      office.write(
        'providers.csv',
        `upi,npi,name,tax_id,address,city,state,zip\n10099,${npi},NEW CLINIC,318000099,9 ASH ST,DAYTON,OH,45402`,
      );
    await desk.go('/providers');
    await desk.press('Import');
    await desk.upload(providers('12'));
    expect(await desk.dialog.getByRole('alert').textContent()).toMatch(/row 2.*npi/is);
    await desk.upload(providers('1234567893'));
    await desk.sees('Nothing has changed yet.');
    await desk.inspect('import');
    await desk.press('Load');
    await desk.press('Done');
    await desk.sees('NEW CLINIC');
  });

  test('a board tries a shorter filing limit, puts it in force, and goes back', async () => {
    await desk.go('/rules');
    const { rules } = (await (await office.as('admin')).get('/v1/rules')).body;
    const { name } = rules.find(({ stage, words }) => stage === 'adjudication' && /365/.test(words));
    await desk.follow(`Edit ${name}`);
    const editor = desk.page.getByLabel('Rules as JSON');
    const text = await editor.inputValue();
    await editor.fill(text.replace('"greaterThan"', '"biggerThan"'));
    await desk.page.getByRole('alert').getByText('biggerThan').waitFor();
    await editor.fill(text.replaceAll('365', '90').replaceAll('366', '91'));
    await desk.press('Try');
    // Only A09L1, 365 days old and payable at 90.00, is past the new limit and not denied already.
    expect(await desk.rows('Dollars by provider')).toMatchObject([{ Claims: '1', Change: '-$90.00' }]);
    await desk.inspect('rules-trial');
    await desk.press('Put in force');
    await desk.fill({ Why: 'Ninety days' });
    await desk.press('Put in force');
    await desk.press('Done');

    await desk.follow('Versions');
    await desk.sees('Ninety days');
    await desk.inspect('rules-versions');
    await desk.press('Go back to this');
    await desk.dialog.locator('ins').getByText('365').first().waitFor();
    await desk.inspect('rules-back');
    await desk.press('Go back');
    await desk.dialog.waitFor({ state: 'detached' });
    const after = await (await office.as('auditor', { board: '25B' })).get('/v1/rules');
    expect(after.body.rules.find((rule) => rule.name === name).words).toMatch(/365/);
  });

  test.each(['rule', 'reason'])('the editor starts a new %s from one that would load', async (kind) => {
    await desk.go(`/rules?tab=editor&add=${kind}`);
    expect(await desk.rows('Differences')).toMatchObject([{ What: expect.stringMatching(/Added$/) }]);
  });

  test("a provider's request for authorization is approved in part", async () => {
    const clerk = await Desk.of(browser, office, 'clerk', ['provider'], { upi: '10045', at: '/authorizations' });
    await clerk.press('Request an authorization');
    await clerk.fill({
      'Member UCI': '4100001',
      Procedure: 'H0004',
      From: '2026-11-01',
      To: '2026-12-31',
      Units: '20',
    });
    await clerk.press('Send the request');
    await clerk.sees(/is pending/);
    expect(await clerk.page.getByRole('button', { name: 'Approve' }).count()).toBe(0);
    await clerk.close();

    await desk.go('/authorizations?status=pending');
    await desk.inspect('authorizations');
    await desk.follow((await desk.rows('Authorizations'))[0].Number);
    await desk.press('Approve');
    await desk.fill({ Units: '12' });
    await desk.press('Approve');
    await desk.sees('12: 0 used, 12 left');
    await desk.inspect('authorization');
    expect((await desk.download(desk.page.getByRole('link', { name: /Download 278/ }))).text).toContain('HCR*A2*');
  });
});
