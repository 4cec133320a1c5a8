import { CHILD, LOCAL, send, sendMade, sendOne, SLIDING } from '../support/claims';
import { numbersOf, paying, story, storyEitherWay } from './story';

// Medicaid pays 22.50 a unit, and 9.87 with HQ.
const unnumbered = { control: 'A' };

describe('with no line control number, a new line is held in place of one that staff', () => {
  story('cut', async (office, claims) => {
    const claim = await sendOne(office, unnumbered);
    await claims('correct', claim, '--reason MCDUN --units 2');
    await send(office, { ...unnumbered, date: '2026-10-06', replaces: claim });
    expect(await paying(office)).toEqual(['held MCDUN 90.00']);
  });

  story('held', async (office, claims) => {
    const claim = await sendOne(office, { ...unnumbered, service: 'H0036:HE' });
    await claims('hold', claim, '--reason MCDUN');
    await send(office, { ...unnumbered, replaces: claim });
    expect(await paying(office)).toEqual(['held MCDUN 90.00']);
  });

  story('denied, unless it was for the date', async (office, claims) => {
    const [first, second] = numbersOf(await send(office, unnumbered, { control: 'B', uci: CHILD }));
    await claims('deny', first, '--reason MCDDU');
    await claims('deny', second, '--reason MCDWD');
    const date = '2026-10-06';
    await send(office, { ...unnumbered, date, replaces: first }, { control: 'B', uci: CHILD, date, replaces: second });
    expect(await paying(office)).toEqual(['held MCDDU 90.00', 'payable 90.00']);
  });
});

story("a provider who overrules staff's client is held if that pays more", async (office, claims) => {
  const claim = await sendOne(office, { id: 'A' });
  await claims('reenter', claim, `--reason MCDWC --uci ${SLIDING}`);
  await send(office, { id: 'A', uci: CHILD, replaces: claim });
  expect(await paying(office)).toEqual(['held MCDWC 90.00']);
});

story('a cut is remembered after the provider overrules it, voids the claim and bills anew', async (office, claims) => {
  const claim = await sendOne(office, { id: 'A' });
  await claims('correct', claim, '--reason MCDUN --units 2');
  await sendMade(office, '2026-11-02 10:00', { id: 'A', units: 3, replaces: claim }, { id: 'A', voids: claim });
  await sendMade(office, '2026-11-02 11:00', { id: 'B' });
  expect(await paying(office)).toEqual(['held MCDDU 90.00']);
});

story("an old denial by the rules is held behind staff's decision on its rebill", async (office, claims) => {
  const unpriced = { uci: LOCAL, service: 'H0036:HE' };
  await send(office, { ...unpriced, id: 'A' });
  await office.load('rates', 'contract,procedure,from,rate', 'N45,H0036,2026-01-01,10.00');
  await claims('correct', await sendOne(office, { ...unpriced, id: 'B' }), '--reason NONPR --procedure H0004');
  await office.run('reprocess', '--apply');
  expect(await paying(office)).toEqual(['held NONDU 40.00', 'payable 80.00']);
});

describe('a provider who adopts', () => {
  storyEitherWay("staff's dates keeps every visit", async (office, claims, week) => {
    const on = (...days) => ({
      control: 'A',
      lines: days.map((day, at) => ({ id: `L${at}`, date: `2026-10-0${day}` })),
    });
    const [first, second] = numbersOf(await send(office, on(5, 6)));
    await week();
    await claims('reenter', second, '--reason MCDWD --service-date 2026-10-07');
    await claims('reenter', first, '--reason MCDWD --service-date 2026-10-06');
    await send(office, { ...on(6, 7), replaces: first });
    expect(await paying(office)).toEqual(['payable 90.00', 'payable 90.00']);
  });

  story("staff's modifier may add a line with the old one", async (office, claims) => {
    const claim = await sendOne(office, { control: 'A', id: 'L1' });
    await claims('correct', claim, '--reason MCDMO --modifiers HQ');
    await send(office, { control: 'A', replaces: claim, lines: [{ id: 'L1', service: 'H0004:HQ' }, { id: 'L2' }] });
    expect(await paying(office)).toEqual(['payable 39.48', 'payable 90.00']);
  });
});
