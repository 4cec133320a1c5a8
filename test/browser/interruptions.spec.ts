import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, Office } from '../support/office';
import { Desk, launch, PASSWORD } from './browser';

describe('work that is interrupted', () => {
  let browser, office, desk;

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withExampleWeek()]);
    desk = await Desk.of(browser, office, 'state', ['admin', 'finance']);
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  /** Holds the next request to that address until the function that it gives is called. */
  async function delay(address) {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await desk.page.route(address, (route) => released.then(() => route.continue()), { times: 1 });
    return release;
  }

  async function startToken(name) {
    await desk.go('/access?tab=tokens');
    await desk.press('Create token');
    await desk.fill({ Name: name });
    await desk.dialog.getByLabel('auditor').check();
  }

  const meanwhile = () => desk.page.getByRole('complementary', { name: 'Finished meanwhile' });

  test('an outcome whose dialog was closed is kept until it is dismissed', async () => {
    await startToken('late');
    const release = await delay('**/v1/tokens');
    await desk.press('Create token');
    await desk.page.keyboard.press('Escape');
    await desk.follow('Members');
    release();

    const token = await meanwhile().locator('output').textContent();
    await office.anonymous().get('/v1/me').auth(token, { type: 'bearer' }).expect(200);
    await desk.inspect('late-outcome');
    await meanwhile().getByRole('button', { name: 'Dismiss' }).click();
    await meanwhile().waitFor({ state: 'detached' });
  });

  test('a write that ends late leaves the next dialog as it was typed', async () => {
    await desk.go('/providers/10078');
    await desk.press('Edit');
    await desk.fill({ City: 'AKRON' });
    const release = await delay('**/v1/providers/10078');
    await desk.press('Save');
    await desk.page.keyboard.press('Escape');
    await desk.dialog.waitFor({ state: 'detached' });
    await desk.press('Add contract');
    await desk.fill({ Contract: 'HALF TYPED' });
    release();

    await desk.sees('Saved.');
    expect(await desk.dialog.getByLabel('Contract').inputValue()).toBe('HALF TYPED');
  });

  test('a file that is refused after its page was left is still reported', async () => {
    await desk.go('/files');
    const release = await delay('**/v1/files?name=*');
    await desk.upload(office.write('letter.txt', 'Dear board,'));
    await desk.follow('Members');
    release();

    expect(await meanwhile().getByRole('alert').textContent()).toContain('letter.txt');
  });

  test('of several files dropped where one is wanted, none is quietly chosen', async () => {
    const drop = async (...names) => {
      const text = readFileSync(join(EXAMPLE, 'reference/rates.csv'), 'utf8');
      const dataTransfer = await desk.page.evaluateHandle(
        ([names, text]) => {
          const carried = new globalThis.DataTransfer();
          for (const name of names) carried.items.add(new File([text], name));
          return carried;
        },
        [names, text],
      );
      await desk.dialog.locator('.drop').dispatchEvent('drop', { dataTransfer });
    };
    await desk.go('/providers?tab=rates');
    await desk.press('Import');

    await drop('july.csv', 'august.csv');
    await desk.sees('Drop one file at a time.');
    expect(await desk.dialog.getByText('july.csv').count()).toBe(0);
    await drop('august.csv');
    await desk.sees('august.csv can be loaded.');
  });

  test.each([
    [409, 'IDEMPOTENCY_IN_PROGRESS'],
    [429, 'RATE_LIMITED'],
  ])('a write whose answer was lost is done once, even when its second try gets %s %s', async (status, code) => {
    const tryWith = async (answer, shown) => {
      await desk.page.route('**/v1/tokens', answer, { times: 1 });
      await desk.press('Create token');
      await desk.sees(shown);
    };
    await startToken(code);
    await tryWith((route) => route.fetch().then(() => route.abort()), 'Claimboard did not answer.');
    await tryWith((route) => route.fulfill({ status, json: { code, message: 'Not yet.' } }), 'Not yet.');
    await desk.press('Create token');
    await desk.sees('The token is shown only this once.');

    expect((await office.run('tokens', 'list')).filter(({ name }) => name === code)).toHaveLength(1);
  });

  test("a draft of rules outlives its author's sign-in, and is not shown to the next person", async () => {
    const editor = desk.page.getByLabel('Rules as JSON');
    const editorOf = async (name) => {
      await desk.page.request.post('/v1/sign-in', { data: { name, password: PASSWORD } });
      await desk.go('/rules?tab=editor&add=rule');
      return editor.inputValue();
    };
    await (await Desk.of(browser, office, 'birch', ['contracts'], { board: '48B' })).close();
    await editorOf('state');
    await editor.fill('my own draft');

    expect(await editorOf('birch')).toContain('large-claim');
    expect(await editorOf('state')).toBe('my own draft');
  });
});
