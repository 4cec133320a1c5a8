import { send } from '../support/claims';
import { Office } from '../support/office';
import { Desk, launch } from './browser';

test("a statewide run shows every board's register, and totals them all", async () => {
  const [browser, office] = await Promise.all([launch(), Office.withReference()]);
  const boards = Array.from({ length: 50 }, (_, index) => `${index + 10}X`);
  const uciOf = (board) => `42000${parseInt(board)}`;
  const load = (kind, header, rowOf) => office.load(kind, header, ...boards.map(rowOf));
  try {
    await load(
      'boards',
      'board,name,company,tax_id,address,city,state,zip,contact_name,phone',
      (board) => `${board},BOARD ${board},C${board},3190001${parseInt(board)},1 MAIN ST,ADA,OH,45810,DESK,6145550100`,
    );
    await load('plans', 'plan,board,line_of_business,group,security_code', (board) => `M${board},${board},MCD,G,A`);
    await load(
      'members',
      'uci,last_name,first_name,birth_date,sex',
      (board) => `${uciOf(board)},SAMPLE,CLIENT,1990-01-01,U`,
    );
    await load('eligibility', 'uci,plan,from', (board) => `${uciOf(board)},M${board},2026-01-01`);
    await send(office, ...boards.map((board) => ({ uci: uciOf(board), id: `L${board}` })));
    await office.on('2026-11-09').run('cycle', '--out', office.folder);

    const desk = await Desk.of(browser, office, 'state', ['finance'], { at: '/weekly-run' });

    // Each board pays one claim of 90.00.
    expect(await desk.rows('Registers')).toHaveLength(50);
    const total = desk.page.getByRole('table', { name: 'Registers' }).locator('tfoot');
    expect(await total.textContent()).toContain('$4,500.00');
  } finally {
    await browser.close();
    await office.close();
  }
});
