import { claimAtState, owedTo } from '../medicaid/support';
import { send } from '../support/claims';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

test("a provider's void is shown as waiting, and is applied when staff give up on the state's answer", async () => {
  const [browser, office] = await Promise.all([launch(), Office.withReference()]);
  try {
    const claim = await claimAtState(office);
    await send(office, { voids: claim });
    const desk = await Desk.of(browser, office.on('2027-03-01'), 'finance', ['finance'], { at: `/claims/${claim}` });
    await desk.sees(/The provider's void is waiting/);
    await desk.inspect('claim-waiting');
    await desk.go('/medicaid?tab=items');
    await desk.sees(/neither paid nor rejected/);
    await desk.inspect('unanswered');
    await desk.press('Give up');
    await desk.fill({ 'Why the state will not answer': 'It has no record of the claim' });
    await desk.press('Give up');
    await desk.sees("Nothing in the state's answers needs a person.");
    expect(await owedTo(office)).toBe(0);
  } finally {
    await browser.close();
    await office.close();
  }
});
