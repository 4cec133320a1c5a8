import { sendVisits, visit } from '../funds/support';
import { cycle } from '../payments/support';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

test('a board caps a contract, pays ahead, and moves draws to a late grant', async () => {
  const [office, browser] = [await Office.withReference(), await launch()];
  try {
    const desk = await Desk.of(browser, office, 'treasurer', ['contracts', 'finance'], { board: '25B' });
    const save = async (button, values, confirm, said) => {
      await desk.press(button);
      await desk.dialog.waitFor();
      await desk.fill(values);
      await desk.press(confirm);
      await desk.sees(said);
      await desk.dialog.waitFor({ state: 'detached' });
    };
    await desk.go('/setup?tab=funds');
    await save('Add fund', { Fund: 'LEVY', Name: 'County levy', 'Ledger code': '1100' }, 'Save', 'County levy');
    await save('Add fund', { Fund: 'GRANT', Name: 'Opioid grant' }, 'Save', 'Opioid grant');
    const year = { From: '2026-07-01', To: '2027-06-30' };
    await desk.go('/providers?tab=rates&contract=N45');
    await save('Add allocation', { Fund: 'LEVY', ...year, Amount: '200', Priority: '2' }, 'Save', 'LEVY');

    const [, second] = await sendVisits(office, visit(1), visit(2));
    await desk.go('/payments?tab=advances');
    await save('Pay ahead', { Contract: 'N45', Amount: '500', Reference: 'NOV' }, 'Post', 'On the next register');
    await cycle(office, '2026-11-09');
    await desk.go('/payments?tab=advances');
    await desk.sees('Being earned');

    await desk.go('/providers?tab=rates&contract=N45');
    await desk.sees('Used up');
    await save('Add allocation', { Fund: 'GRANT', ...year, Amount: '180' }, 'Save', 'GRANT');
    await desk.go('/payments?tab=moves');
    await save('Optimize funds', {}, 'Book the moves', 'Moved $180.00');
    await desk.go(`/claims/${second}`);
    await desk.sees('It draws $30.00 from fund GRANT and $20.00 from fund LEVY');
    expect(desk.faults).toEqual([]);
  } finally {
    await browser.close();
    await office.close();
  }
}, 180_000);
