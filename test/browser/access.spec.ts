import { Office } from '../support/office';
import { Desk, launch, PASSWORD } from './browser';

describe('access to the workbench', () => {
  let browser, office, admin;

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withExampleWeek()]);
    admin = await Desk.of(browser, office, 'state', ['admin']);
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  test('the page has a strict content policy, and the API keeps its own 404', async () => {
    const anyone = office.anonymous();
    const { headers, text } = await anyone.get('/claims/10000000420').expect(200).expect('Content-Type', /html/);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|https?:|\*/);
    await anyone
      .get(/src="([^"]+\.js)"/.exec(text)[1])
      .expect(200)
      .expect('Cache-Control', /immutable/);
    for (const missing of ['/v1/nothing', '/assets/gone.js'])
      await anyone
        .get(missing)
        .expect(404)
        .expect('Content-Type', /problem/);
  });

  test('a new user signs in at a deep link with the password shown once, and is put out when disabled', async () => {
    await admin.go('/access');
    await admin.press('Add user');
    await admin.fill({ 'User name': 'reader', Board: '48B' });
    await admin.dialog.getByLabel('auditor').check();
    await admin.inspect('add-user');
    await admin.press('Add user');
    const password = await admin.dialog.locator('output').textContent();
    await admin.press('Done');

    const reader = await Desk.open(browser, office);
    await reader.page.goto('/claims?status=payable');
    await reader.signIn('reader', 'not the right password');
    await reader.page.getByRole('alert').waitFor();
    await reader.inspect('sign-in');
    await reader.signIn('reader', password);
    // Board 48B has three claims, of which one is denied.
    expect((await reader.rows('Claims')).map((row) => row.Net).sort()).toEqual(['$106.65', '$154.35']);
    expect(await reader.page.getByRole('checkbox').count()).toBe(0);
    expect(await reader.page.getByRole('link', { name: /Enter a claim|Users and tokens/ }).count()).toBe(0);

    await admin.page
      .getByRole('row', { name: /reader/ })
      .getByRole('button', { name: 'Disable' })
      .click();
    await admin.press('Disable');
    await admin.sees('reader is disabled.');
    await reader.page.getByRole('link', { name: 'Members' }).click();
    await reader.sees('Your sign-in has ended.');
    await reader.close();
  });

  test('a token works until it is revoked', async () => {
    await admin.go('/access?tab=tokens');
    await admin.press('Create token');
    await admin.fill({ Name: 'nightly' });
    await admin.dialog.getByLabel('auditor').check();
    await admin.press('Create token');
    const program = office.anonymous().auth(await admin.dialog.locator('output').textContent(), { type: 'bearer' });
    await program.get('/v1/me').expect(200);
    await admin.press('Done');
    await admin.press('Revoke');
    await admin.press('Revoke');
    await admin.sees('nightly is revoked.');
    await program.get('/v1/me').expect(401);
  });

  test('a write whose answer was lost is not done twice when it is tried again', async () => {
    await admin.go('/access?tab=tokens');
    await admin.press('Create token');
    await admin.fill({ Name: 'once' });
    await admin.dialog.getByLabel('auditor').check();
    await admin.page.route('**/v1/tokens', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await admin.press('Create token');
    await admin.sees('Claimboard did not answer.');
    await admin.press('Create token');
    await admin.press('Done');
    await admin.go('/access?tab=tokens');
    expect((await admin.rows('Tokens')).filter((row) => row.Name === 'once')).toHaveLength(1);
  });

  test("an idle screen is cleared of members' data, and signing out ends the sign-in", async () => {
    const desk = await Desk.of(browser, office, 'idler', ['membership']);
    await desk.page.clock.install();
    await desk.go('/members');
    await desk.sees('SAMPLE, MEDICAID');
    await desk.page.clock.fastForward('02:00:00');
    await desk.sees('minutes without use');
    expect(await desk.page.getByText('SAMPLE').count()).toBe(0);

    await desk.signIn('idler', PASSWORD);
    await desk.page.getByRole('button', { name: 'idler' }).click();
    await desk.page.getByRole('menuitem', { name: 'Sign out' }).click();
    await desk.sees('You have signed out.');
    expect((await desk.page.request.get('/v1/me')).status()).toBe(401);
    await desk.close();
  });
});
