import { LOCAL } from '../support/claims';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

// Each test goes on from the one before.
describe('practitioners, code sets and insurance at the workbench', () => {
  let browser, office, desk;

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withReference()]);
    desk = await Desk.of(browser, office, 'state', ['admin']);
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  test.each([
    [
      'Practitioners',
      '/setup?tab=practitioners',
      'Add practitioner',
      { NPI: '1234567893', Level: 'licensed', 'Last name': 'SAMPLE', 'First name': 'ANN' },
      { Level: 'LICENSED', Provider: 'Any' },
    ],
    [
      'Codes',
      '/setup?tab=code-sets',
      'Add code',
      { Set: 'behavioral', Code: 'f3*' },
      { Set: 'BEHAVIORAL', Code: 'F3*' },
    ],
    [
      'Other insurance',
      `/members/${LOCAL}?tab=insurance`,
      'Add insurance',
      { Carrier: 'Some Carrier', From: '2026-01-01' },
      { Carrier: 'SOME CARRIER' },
    ],
  ])('a row is added to %s', async (table, address, button, values, row) => {
    await desk.go(address);
    await desk.press(button);
    await desk.fill(values);
    await desk.press('Save');
    await desk.dialog.waitFor({ state: 'detached' });
    await desk.sees('Change or end');
    expect(await desk.rows(table)).toMatchObject([row]);
    await desk.inspect(table);
  });

  test('the diagnosis file is tried, and then loaded from a date', async () => {
    await desk.go('/setup?tab=code-sets&set=ICD10');
    await desk.press('Import ICD-10');
    await desk.fill({ 'For services from': '2026-10-01' });
    await desk.upload(office.write('order.txt', '00001 F32     0 A heading\n00002 F320    1 A code\n'));
    await desk.sees('order.txt can be loaded');
    await desk.inspect('national-import');
    await desk.press('Load');
    await desk.sees('order.txt is loaded');
    expect((await office.run('export', 'code_sets')).csv).toContain('ICD10,F320,2026-10-01,');
  });

  test('a keyed claim shows its practitioner and delay reason', async () => {
    await desk.go('/claims/new');
    await desk.fill({
      Provider: '10045',
      'Member UCI': LOCAL,
      'Control number': 'K1',
      Diagnoses: 'F320',
      'Board it was sent to': '25B',
      'Delay reason code': '7',
    });
    await desk.fill({
      'Service date': '2026-10-05',
      Procedure: 'H0004',
      Modifiers: 'HE',
      Units: '4',
      Billed: '100',
      'Practitioner NPI': '1234567893',
    });
    await desk.press('Preview');
    await desk.sees('Nothing is saved yet');
    await desk.inspect('entry-particulars');
    await desk.press('Save the claim');
    await desk.sees('The claim is saved');
    const [{ claimNumber }] = await office.run('claims', 'list');
    expect(await office.run('claims', 'show', claimNumber)).toMatchObject({ delayReason: '7' });
    await desk.go(`/claims/${claimNumber}`);
    await desk.sees('SAMPLE, ANN (1234567893, LICENSED)');
    await desk.inspect('claim-particulars');
  });
});
