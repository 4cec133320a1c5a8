import { cycle } from '../payments/support';
import { LARGE_CLAIM, PolicyFolder } from '../rules/policy-folder';
import { CHILD, claimsOf, LOCAL, send, sendOne, SLIDING, told } from '../support/claims';
import { numbersOf, refusal, standing, story, storyEitherWay } from './story';

// Medicaid pays 22.50 a unit, and local funds 20.00.
const eight = { id: 'L1', units: 8, billed: 200 };
const newest = async (office) => (await claimsOf(office)).at(-1).claimNumber;

describe("staff's value", () => {
  storyEitherWay('stands when the provider changes another field', async (office, claims, week) => {
    const claim = await sendOne(office, eight);
    await week();
    await claims('correct', claim, '--reason MCDUN --units 2');
    await week();
    await send(office, { ...eight, billed: 208, replaces: claim });
    expect(await standing(office)).toEqual(['payable 45.00']);
    expect((await claims('show', await newest(office))).explanation.values).toBe(
      'Staff set units 2 (the provider sent 8).',
    );
  });

  storyEitherWay('gives way to a new one, held while it pays more', async (office, claims, week) => {
    const claim = await sendOne(office, eight);
    await claims('correct', claim, '--reason MCDUN --units 2');
    const replaced = async (line) => {
      await week();
      await send(office, { ...eight, ...line, replaces: claim });
      return standing(office);
    };
    expect(await replaced({ units: 6 })).toEqual(['held MCDUN 135.00']);
    expect(await replaced({ units: 1 })).toEqual(['payable 22.50']);
    // In two steps, neither of which both changes the units and raises the net.
    expect(await replaced({ units: 7, billed: 20 })).toEqual(['payable 20.00']);
    expect(await replaced({ units: 7 })).toEqual(['held MCDUN 157.50']);
    await claims('refresh', await newest(office));
    expect(await standing(office)).toEqual(['held MCDUN 157.50']);
    await claims('release', await newest(office));
    expect(await replaced({ units: 7, billed: 201 })).toEqual(['payable 157.50']);
  });

  storyEitherWay('and denial stay with their lines when those are renumbered', async (office, claims, week) => {
    const days = [{ date: '2026-10-05' }, { date: '2026-10-06' }, { ...eight, date: '2026-10-07' }];
    const renumbered = (lines) => lines.map((line, at) => ({ ...line, id: `L${at + 1}` }));
    const [first, second, third] = numbersOf(await send(office, { control: 'A', lines: renumbered(days) }));
    await claims('deny', second, '--reason MCDDU');
    await claims('correct', third, '--reason MCDUN --units 2');
    await week();
    await send(office, { control: 'A', replaces: first, lines: renumbered(days.slice(1)) });
    expect((await standing(office)).slice(-2)).toEqual(['denied MCDDU', 'payable 45.00']);
    expect((await claims('show', first)).withdrawn).toBe(true);
  });

  storyEitherWay('goes with a line that the provider moves to another date', async (office, claims, week) => {
    const claim = await sendOne(office, eight);
    await claims('correct', claim, '--reason MCDUN --units 2');
    await week();
    await send(office, { ...eight, date: '2026-10-06', replaces: claim });
    expect((await claimsOf(office)).at(-1)).toMatchObject({ serviceDate: '2026-10-06', net: '45.00', processing: 'U' });
  });
});

story('a new date answers a hold or denial for the date, and not one for anything else', async (office, claims) => {
  const lines = ['01', '02', '03', '04'].map((day) => ({ id: day, date: `2026-10-${day}` }));
  const numbers = numbersOf(await send(office, { lines }));
  await claims('hold', numbers[0], '--reason MCDWD');
  await claims('deny', numbers[1], '--reason MCDWD');
  await claims('hold', numbers[2], '--reason MCDUN');
  await claims('deny', numbers[3], '--reason MCDDU');
  const moved = lines.map((line) => ({ ...line, date: line.date.replace('10-0', '09-0') }));
  const added = await send(office, { replaces: numbers[0], lines: moved });
  expect(added.map(told)).toEqual(['payable 90.00', 'payable 90.00', 'held MCDUN 90.00', 'held MCDDU 90.00']);
});

describe("a rule's hold", () => {
  story('stays released only for the values that it was released on', async (office, claims) => {
    await office.run('rules', 'load', PolicyFolder.holding({ rules: [LARGE_CLAIM] }).path, '--board', '25B');
    const large = { id: 'L1', units: 40, billed: 1000 };
    const claim = await sendOne(office, large);
    await claims('correct', claim, '--reason MCDUN --units 30');
    await claims('refresh', claim);
    expect(await standing(office)).toEqual(['payable 675.00']);
    await cycle(office, '2026-11-09');
    await send(office, { ...large, billed: 999, replaces: claim });
    expect(await standing(office)).toEqual(['held MCDBA 675.00']);
  });

  story('ends when a replacement gives the right birth date', async (office) => {
    const claim = await sendOne(office, { born: '19800413' });
    expect(await standing(office)).toEqual(['held MCDWC 90.00']);
    await send(office, { replaces: claim });
    expect(await standing(office)).toEqual(['payable 90.00']);
  });
});

describe('a line that staff re-entered', () => {
  storyEitherWay('takes a replacement that still has the wrong client, and a void', async (office, claims, week) => {
    const claim = await sendOne(office, { id: 'L1' });
    await week();
    await claims('reenter', claim, `--reason MCDWC --uci ${CHILD}`);
    await week();
    await send(office, { id: 'L1', units: 2, replaces: claim });
    expect((await claimsOf(office)).at(-1)).toMatchObject({ uci: CHILD, net: '45.00', processing: 'U' });
    await send(office, { id: 'L1', voids: claim });
    expect((await standing(office)).filter((row) => !row.startsWith('denied'))).toEqual([]);
    expect(await refusal(claims('reinstate', claim, '--note Mistake'))).toBe('DENIED_CLAIM');
  });

  story('can be re-entered back', async (office, claims) => {
    const claim = await sendOne(office, { id: 'L1' });
    await claims('reenter', claim, '--reason MCDWD --service-date 2026-10-06');
    await claims('reenter', await newest(office), '--reason MCDWD --service-date 2026-10-05');
    expect(await standing(office)).toEqual(['denied MCDWD', 'denied MCDWD', 'payable 90.00']);
  });

  story('is paid once, although its finalized denial could now be paid', async (office, claims) => {
    const claim = await sendOne(office, { uci: LOCAL, service: 'H0036:HE' });
    await cycle(office, '2026-11-09');
    await office.load('rates', 'contract,procedure,from,rate', 'N45,H0036,2026-01-01,10.00');
    await claims('reenter', claim, '--reason NONWD --service-date 2026-10-06');
    await claims('refresh', claim);
    await send(office, { uci: LOCAL, service: 'H0036:HE' });
    expect(await standing(office)).toEqual(['denied NORAT', 'payable 40.00', 'denied DUPLC']);
  });

  story('is as timely as the original was', async (office, claims) => {
    const claim = await sendOne(office, { uci: SLIDING });
    await cycle(office, '2026-11-09');
    office.on('2027-11-10');
    await claims('reenter', claim, `--reason NONWC --uci ${LOCAL}`);
    expect(await standing(office)).toEqual(['payable 80.00']);
  });
});

describe('reinstating', () => {
  story('pays a reversed claim again, once, on what the provider last sent', async (office, claims) => {
    const claim = await sendOne(office, { uci: LOCAL });
    await cycle(office, '2026-11-09');
    expect(await refusal(claims('reinstate', claim, '--note Early'))).toBe('NOT_CLOSED_BY_STAFF');
    await claims('notify', claim);
    office.on('2026-12-11');
    await claims('reverse', claim, '--reason NPR30');
    await cycle(office, '2026-12-14');
    expect(await send(office, { uci: LOCAL, units: 3, replaces: claim })).toHaveLength(0);
    await claims('reinstate', claim, '--note Chart');
    expect(await refusal(claims('reinstate', claim, '--note Again'))).toBe('ALREADY_REVERSED');
    expect((await claimsOf(office)).map(told)).toEqual(['payable 80.00', 'reversal NPR30 -80.00', 'payable 60.00']);
  });

  storyEitherWay('pays a denied claim, unless another now pays for its service', async (office, claims, week) => {
    const [alone, rebilled] = numbersOf(await send(office, { id: 'A' }, { id: 'B', date: '2026-10-06' }));
    await claims('deny', alone, rebilled, '--reason MCDWC');
    await week();
    await send(office, { id: 'C', date: '2026-10-06' });
    await claims('reinstate', alone, '--note Mistake');
    expect(await refusal(claims('reinstate', rebilled, '--note Mistake'))).toBe('WOULD_NOT_PAY');
    expect(await standing(office)).toEqual(['payable 90.00', 'denied MCDWC', 'payable 90.00']);
  });
});
