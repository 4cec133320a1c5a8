import { giveSpan } from '../corrections/story';
import { LOCAL } from '../support/claims';
import { Office } from '../support/office';
import { withStays } from '../support/stays';
import { Desk, launch } from './browser';

test("a claim's page shows the parts of its stay, and its other payers", async () => {
  const [browser, office] = await Promise.all([launch(), Office.withReference()]);
  try {
    const stay = await withStays(office);
    await giveSpan(office, LOCAL, 'MHMCD25STD', '2026-10-01');
    const payers = [{ paid: 600, cas: ['CO 45 600', 'PR 2 300'] }];
    const claim = await stay(10, { from: '2026-09-26', billed: 1500, payers });
    const desk = await Desk.of(browser, office, 'examiner', ['claims'], { at: `/claims/${claim}` });
    await desk.page.setViewportSize({ width: 1366, height: 1250 });
    expect(await desk.rows('The claims for the days of this stay')).toMatchObject([
      { Fund: 'NON', Net: '$150.00' },
      { Fund: 'MCD', Net: '$150.00' },
    ]);
    expect(await desk.rows('The payers that had the claim before the board')).toMatchObject([
      { Order: 'Primary', Paid: '$300.00', Adjustments: 'CO-45 $300.00, PR-2 $150.00' },
    ]);
    await desk.inspect('stay-in-parts');
  } finally {
    await browser.close();
    await office.close();
  }
});
