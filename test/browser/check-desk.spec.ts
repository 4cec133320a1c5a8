import { ALDER, BOARDS, COUNSELING, cycle, enter, PROVIDERS } from '../payments/support';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

// Each test goes on from the one before.
describe('slips at the check desk', () => {
  let browser, office, desk, claim;
  const pressInRow = (text, name) =>
    desk.page.getByRole('row').filter({ hasText: text }).getByRole('button', { name, exact: true }).click();

  beforeAll(async () => {
    [browser, office] = await Promise.all([launch(), Office.withReference()]);
    await office.load('boards', BOARDS, `${ALDER},auditor`);
    claim = await enter(office, '05');
    await enter(office, '06', { upi: '10078' });
    await cycle(office, '2026-11-09');
    await office.run('ap', 'post', '--checks', office.write('checks.csv', 'payment,check_number\n1,7002'));
    await cycle(office, '2026-11-09');
    desk = await Desk.of(browser, office, 'clerk', ['finance'], { at: '/payments' });
  });

  afterAll(async () => {
    await browser.close();
    await office.close();
  });

  test('a payment is renumbered, and another voided', async () => {
    await pressInRow('Check 7002', 'Renumber');
    await desk.fill({ 'The right or new number': '7001', Why: 'Typo' });
    await desk.inspect('renumber');
    await desk.press('Renumber');
    await desk.sees('The 835 of payment 1 stays as it was issued.');
    await desk.press('Done');
    await pressInRow('Needs its number', 'Void');
    await desk.fill({ Why: 'Wrong units' });
    await desk.press('Void');
    await desk.sees('Tell the auditor not to pay payment 2, of $38.08');
    await desk.press('Done');
    await desk.sees('Void, was $38.08');
    await desk.inspect('payments-mended');
    await pressInRow('Check 7001', '1');
    expect(await desk.rows('Changes')).toMatchObject([
      { From: '7002, 2026-11-09', To: '7001, 2026-11-09', Why: 'Typo' },
    ]);
    await desk.inspect('payment-history');
    await desk.page.goto('/v1/registers/1/page');
    await desk.sees('7001 of 2026-11-09');
    await desk.inspect('register-reprinted');
  });

  test('a refund is posted ahead of the run, and undone', async () => {
    await office.run('claims', 'reverse', claim, '--reason', 'MCDWC');
    await desk.go('/payments?tab=balances');
    await desk.press('Refund ahead of the run');
    await desk.fill({ Board: '25B', Provider: '10045', Amount: '90', "The provider's check number": '5521' });
    await desk.inspect('refund-ahead');
    await desk.press('Post');
    await desk.sees('$90.00 waits for the reversals');
    await pressInRow('5521', 'Undo');
    await desk.fill({ Why: 'Bounced' });
    await desk.press('Undo');
    await desk.sees('Undoes 1');
    await desk.inspect('settlements');
    expect((await desk.rows('Refunds and write-offs')).map((row) => row.Amount)).toEqual(['-$90.00', '$90.00']);
  });

  test("the run warns before one vendor's debt is taken from another", async () => {
    await office.load('providers', `${PROVIDERS},vendor,vendor_name`, `${COUNSELING},5010,V2,NEW VENDOR`);
    await desk.follow('Weekly run');
    await desk.sees('It comes out of the payments to NEW VENDOR');
    await desk.inspect('vendor-warning');
  });
});
