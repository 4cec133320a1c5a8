import { Office } from '../support/office';
import { Desk, launch } from './browser';

test('the readiness tab gives problems first, each with what to do', async () => {
  const [browser, office] = await Promise.all([launch(), Office.open()]);
  try {
    await office.run('init', office.folder, '--starter');
    await office.run('import', office.folder);
    await office.load('contracts', 'contract,upi,funding,board,from,program', 'Y45,10045,NON,25B,2026-07-01,YOUTH');

    const desk = await Desk.of(browser, office, 'clerk', ['contracts'], { board: '25B', at: '/setup' });
    await desk.follow('Readiness');

    await desk.sees('Claims will go wrong until you mend 1 problem.');
    expect((await desk.rows('Findings'))[0]).toMatchObject({
      Kind: 'Problem',
      About: 'Contract Y45',
      'What to do': expect.stringContaining('Import rates'),
    });
    await desk.inspect('readiness');
  } finally {
    await browser.close();
    await office.close();
  }
});
