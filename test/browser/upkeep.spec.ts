import { Office } from '../support/office';
import { Desk, launch, PASSWORD } from './browser';

// The amounts are those of example/expected.csv. Each test goes on from the one before.
describe('upkeep at the workbench', () => {
  let browser, office, desk;

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withExampleWeek()]);
    desk = await Desk.of(browser, office, 'state', ['admin', 'finance']);
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  async function save(values, button = 'Save') {
    await desk.fill(values);
    await desk.press(button);
    await desk.dialog.waitFor({ state: 'detached' });
  }

  async function openClaim(line) {
    const claims = await office.run('claims', 'list');
    await desk.go(`/claims/${claims.find((claim) => claim.lineControlNumber === line).claimNumber}`);
  }

  test.each([
    ['/providers/10078', 'Edit', { City: 'AKRON' }, /78 OAK ST, AKRON/],
    ['/providers?tab=contracts&upi=10045&funding=NON', 'Change', { To: '2027-06-30' }, '2025-07-01 to 2027-06-30'],
    ['/setup?tab=boards', 'Edit', { Contact: 'FRONT DESK' }, /FRONT DESK/],
    [
      '/setup?tab=plans',
      'Add plan',
      { Plan: 'MHNON48NEW', Board: '48B', 'Line of business': 'NON', Group: 'BRCH', 'Security code': 'B', Copay: '3' },
      '$3.00',
    ],
    [
      '/setup?tab=procedures',
      'Add procedure',
      { Code: 'H0038', Description: 'Peer support', System: 'MH', Modifiers: 'HE HQ' },
      'Peer support',
    ],
    ['/setup?tab=plans', 'Edit', { Copay: '4', 'For services from': '2027-07-01' }, '2027-07-01'],
    [
      '/setup?tab=fee-scales',
      'Add band',
      { Board: '25B', 'People in the household': '2', 'Income up to': '40000', 'Percent that the client pays': '0' },
      '$40,000.00',
    ],
    [
      '/providers?tab=rates&schedule=STATE',
      'Add rate',
      { Procedure: 'H0004', Rate: '11', From: '2026-07-01', 'Places of service': '12 99', 'After units': '6' },
      'place 12 or 99, past 6 units a day',
    ],
    [
      '/providers?tab=contracts&upi=10078&funding=MCD',
      'Change',
      { Schedule: 'STATE', 'Percent of the schedule': '90' },
      '90% of STATE',
    ],
    [
      '/members/4100007',
      'Change or end',
      { 'Sliding fee percent': '', 'Household income': '31000', 'People in the household': '2' },
      'By the scale',
    ],
    ['/setup?tab=limits&procedure=H0036', 'Change', { 'At most': '400' }, '400 units a benefit year'],
    ['/medicaid?tab=ffp', 'Set a percentage', { Percent: '64.85', 'For services from': '2026-10-01' }, '64.85%'],
  ])('%s: %s is saved and shown', async (address, button, values, shown) => {
    await desk.go(address);
    await desk.press(button);
    await desk.inspect(`form${address.replace(/\W+/g, '-')}`);
    await save(values);
    await desk.sees(shown);
  });

  test('every export and extract downloads', async () => {
    for (const address of ['/members', '/authorizations', '/providers?tab=rates', '/reports?tab=extracts']) {
      await desk.go(address);
      const links = await desk.page.locator('main a[download]').all();
      expect(links.length).toBeGreaterThan(0);
      for (const link of links) expect((await desk.download(link)).text).not.toBe('');
    }
  });

  test('a rate sheet is tried, and the new rate then moves the same dollars', async () => {
    // A15L1 is the one payable claim for H0004 under N45 from that day on: three units, from 21.00 to 20.00.
    const { serviceDate } = (await office.run('claims', 'list')).find((claim) => claim.lineControlNumber === 'A15L1');
    await desk.go('/providers?tab=rates');
    await desk.press('Try a rate sheet');
    await desk.upload(office.write('rates.csv', `contract,procedure,from,rate\nN45,H0004,${serviceDate},20.00`));
    expect(await desk.rows('Dollars by funding')).toEqual([{ Funding: 'NON', Claims: '1', Change: '-$3.00' }]);
    await desk.inspect('rate-trial');
    await desk.page.keyboard.press('Escape');
    await desk.dialog.waitFor({ state: 'detached' });
    await desk.press('Add rate');
    await save({ Contract: 'N45', Procedure: 'H0004', Rate: '20', From: serviceDate });

    await desk.go('/worklists?tab=reprocess');
    await desk.press('Preview');
    expect(await desk.rows('Dollars by funding')).toEqual([{ Funding: 'NON', Claims: '1', Change: '-$3.00' }]);
    await desk.inspect('reprocess');
  });

  test('a mismatch is listed until it is marked intentional', async () => {
    await office.load('eligibility', 'uci,plan,from', '4100002,MHNON25DED,2025-07-01');
    await desk.go('/worklists?tab=mismatches&uci=4100002');
    await desk.page.getByLabel('Select all shown').check();
    await desk.inspect('mismatches');
    await desk.press('Mark intentional');
    await desk.fill({ Note: 'Agreed with the provider' });
    await desk.press('Mark intentional');
    await desk.press('Done');
    await desk.sees('Every claim here agrees');
  });

  test('an action is refused when someone else has changed the claim since it was shown', async () => {
    await openClaim('A03L1');
    await desk.press('Deny');
    await desk.fill({ Reason: 'NONDU' });
    await desk.sees('The board pays $40.00 less.');
    const number = desk.page.url().split('/').pop();
    await office.run('claims', 'hold', number, '--reason', 'NONBA');
    await desk.press('Deny');
    await desk.dialog.getByRole('alert').waitFor();
    expect(await office.run('claims', 'show', number)).toMatchObject({ status: 'payable', processing: 'H' });
  });

  test('a claim for the wrong date is entered again for the right one', async () => {
    await openClaim('A03L2');
    await desk.press('More');
    await desk.page.getByRole('menuitem', { name: 'Wrong client or date' }).click();
    await save({ Reason: 'NONWD', 'Service date': '2026-09-15' }, 'Wrong client or date');
    await desk.sees('Entered again from');
    expect(await desk.page.locator('.facts').textContent()).toContain('Service date2026-09-15');
  });

  test('a straggler is added to its original', async () => {
    await openClaim('A02L1');
    await desk.press('Add to the original');
    // Two more units at 22.50.
    await desk.sees('The board pays $45.00 more.');
    expect(await desk.rows('Before and after')).toMatchObject([
      { When: 'Now', Claim: '10000000010', Net: '$90.00' },
      { When: 'After', Claim: '10000000010', Net: '$135.00' },
    ]);
    await desk.inspect('fold');
    await save({}, 'Add to the original');
    await desk.sees('H0004 HE × 6');
    await desk.sees('Changed units from 4 to 6');
    expect(await office.run('claims', 'show', '10000000010')).toMatchObject({ units: '6', net: '135.00' });
  });

  test('a Medicaid claim is paid under a local plan', async () => {
    await openClaim('A01L2');
    await desk.press('More');
    await desk.page.getByRole('menuitem', { name: 'Pay under another plan' }).click();
    await save({ Plan: 'MHNON25STD', Note: 'Rejected by the state' }, 'Pay under another plan');
    await desk.sees('25B, MHNON25STD');
    expect(await office.run('claims', 'show', '10000000020')).toMatchObject({ funding: 'NON', net: '50.00' });
  });

  test('a refund is posted against a balance', async () => {
    await office.on('2026-11-09').run('cycle', '--out', office.folder);
    const { claimNumber } = (await office.run('claims', 'list')).find((claim) => claim.lineControlNumber === 'B02L1');
    await office.run('claims', 'reverse', claimNumber, '--reason', 'NONWC');
    await office.on('2026-11-16').run('cycle', '--out', office.folder);
    await desk.go('/payments?tab=balances');
    await desk.press('Post a refund');
    await save({ Amount: '10', "The provider's check number": '551' }, 'Post');
    await desk.sees('$30.50 is still owed.');
    expect(await desk.rows('Refunds and write-offs')).toMatchObject([{ Reference: '551', Amount: '$10.00' }]);
  });

  test('the rest of that balance is written off', async () => {
    await desk.press('Write off');
    await desk.fill({ Amount: '30.51' });
    await desk.press('Post');
    await desk.dialog.getByRole('alert').waitFor();
    await save({ Amount: '30.50', Reference: 'R-41' }, 'Post');
    await desk.sees('$0.00 is still owed.');
    await desk.sees('R-41');
    expect((await desk.rows('Refunds and write-offs')).map((row) => row.Amount)).toEqual(['$30.50', '$10.00']);
    await desk.inspect('settlements');
  });

  test('a job that outlasts its request is followed to its result', async () => {
    await desk.page.route('**/v1/verify', async (route) => {
      const job = await (await route.fetch()).json();
      const progress = { label: 'Verifying', done: 1, total: 4 };
      await route.fulfill({ status: 202, json: { ...job, state: 'running', progress, result: null } });
    });
    await desk.press('Verify the ledger');
    await desk.press('Verify');
    await desk.sees('Everything agrees');
  });

  test('a weekly run is scheduled', async () => {
    await desk.go('/weekly-run');
    await desk.press('Schedule');
    await desk.press('Set a schedule');
    await save({ Board: '25B', 'Time zone': 'America/New_York' });
    await desk.press('Schedule');
    expect(await desk.rows('Schedules')).toMatchObject([{ Board: '25B', When: '0 6 * * MON (America/New_York)' }]);
  });

  test('a user changes their own password, and stays signed in', async () => {
    await desk.go('/');
    await desk.page.getByRole('button', { name: 'state' }).click();
    await desk.page.getByRole('menuitem', { name: 'Change password' }).click();
    const password = 'another long phrase of words';
    await save(
      { 'Current password': PASSWORD, 'New password': password, 'New password again': password },
      'Change password',
    );
    await desk.follow('Members');
    await desk.sees('SAMPLE, MEDICAID');
    await office.anonymous().post('/v1/sign-in').send({ name: 'state', password }).expect(200);
  });
});
