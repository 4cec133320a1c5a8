import { cycle } from '../payments/support';
import { CHILD, send, sendOne, told } from '../support/claims';
import { freed, ledger, numbersOf, paying, refusal, standing, story, storyEitherWay } from './story';

// Four units pay 90.00, and two 45.00.
const [wrong, real] = [{ id: 'A' }, { id: 'B', units: 2, billed: 50 }];

async function sendBoth(office) {
  return [await sendOne(office, wrong), await sendOne(office, real)];
}

describe('a denial as a duplicate is freed', () => {
  // prettier-ignore
  describe.each([
    ['voided', (office, _, claim) => send(office, { ...wrong, voids: claim })],
    ['moved by the provider', (office, _, claim) => send(office, { ...wrong, date: '2026-10-06', replaces: claim })],
    ['re-entered', (_, claims, claim) => claims('reenter', claim, `--reason MCDWC --uci ${CHILD}`)],
    ['taken back for its date', (office, claims, claim) => claims(office.clock.today() > '2026-11-02' ? 'reverse' : 'deny', claim, '--reason MCDWD')],
  ])('when the other claim is %s', (_, end) => {
    storyEitherWay('and is listed until it is paid', async (office, claims, week) => {
      const [other, duplicate] = await sendBoth(office);
      await week();
      expect(await freed(office)).toEqual([]);
      await end(office, claims, other);
      expect(await freed(office)).toEqual([duplicate]);
      await claims('refresh', duplicate);
      expect([await freed(office), await paying(office)]).toEqual([[], expect.arrayContaining(['payable 45.00'])]);
    });
  });

  const WAYS = {
    reprocess: (office) => office.run('reprocess', '--apply'),
    replacement: (office, claim) => send(office, { ...real, replaces: claim }),
    resend: (office) => send(office, real),
  };
  describe.each(Object.keys(WAYS))('and a %s pays it', (way) => {
    story('once, whatever else follows', async (office, claims) => {
      const [other, duplicate] = await sendBoth(office);
      await send(office, real);
      await cycle(office, '2026-11-09');
      await send(office, { ...wrong, voids: other });
      await WAYS[way](office, duplicate);
      expect(await paying(office)).toEqual(['payable 45.00']);
      for (const again of Object.values(WAYS)) await again(office, duplicate);
      expect([await paying(office), await freed(office)]).toEqual([['payable 45.00'], []]);
      expect(await refusal(claims('fold', duplicate))).toBe('NOT_A_STRAGGLER');
    });
  });

  story('for one of two stragglers, and the other is folded into that', async (office, claims) => {
    const [other, first, second] = numbersOf(await send(office, wrong, real, { id: 'C', units: 1, billed: 25 }));
    await send(office, { ...wrong, voids: other });
    await claims('refresh', first, second);
    await claims('fold', second);
    expect(await ledger(office)).toEqual(['denied PRVOD', 'payable 67.50', 'denied DUPLC']);
  });

  storyEitherWay('when a replacement changes its own modifier', async (office, _, week) => {
    const [, duplicate] = await sendBoth(office);
    await week();
    await send(office, { ...real, service: 'H0004:HQ', replaces: duplicate });
    // A group session pays 9.87 a unit.
    expect(await standing(office)).toEqual(['payable 90.00', 'payable 19.74']);
  });

  story('when staff correct its modifier, and by no other correction', async (office, claims) => {
    const [, duplicate] = await sendBoth(office);
    const { items } = (await (await office.as('claims')).get(`/v1/claims/${duplicate}/actions`)).body;
    expect(items.find(({ action }) => action === 'correct').reasons.map(({ code }) => code)).toEqual([
      'MCDPR',
      'MCDMO',
    ]);
    expect(await refusal(claims('correct', duplicate, '--reason MCDUN --units 1'))).toBe('DENIED_CLAIM');
    await claims('correct', duplicate, '--reason MCDMO --modifiers HQ');
    expect(await standing(office)).toEqual(['payable 90.00', 'payable 19.74']);
  });

  story('when the provider bills a re-entered line for the right client, and then voids it', async (office, claims) => {
    const claim = await sendOne(office, wrong);
    await claims('reenter', claim, `--reason MCDWC --uci ${CHILD}`);
    await send(office, { ...wrong, uci: CHILD });
    await send(office, { ...wrong, voids: claim });
    await claims('refresh', ...(await freed(office)));
    expect(await paying(office)).toEqual(['payable 90.00']);
  });

  story('when staff denied a suspect, and the provider voids the other', async (office, claims) => {
    const other = await sendOne(office, wrong);
    const suspect = await sendOne(office, { ...wrong, service: 'H0004:HE:GT' });
    await claims('deny', suspect, '--reason MCDDU');
    await claims('refresh', suspect);
    expect(await ledger(office)).toEqual(['payable 90.00', 'denied MCDDU']);
    await send(office, { ...wrong, voids: other });
    await claims('refresh', ...(await freed(office)));
    expect(await ledger(office)).toEqual(['denied PRVOD', 'payable 90.00']);
  });
});

describe('a denial as a duplicate stands', () => {
  storyEitherWay('for a mere copy of a withdrawn line', async (office, _, week) => {
    const [claim] = numbersOf(await send(office, wrong, wrong));
    await send(office, wrong);
    await week();
    await send(office, { ...wrong, voids: claim });
    await office.run('reprocess', '--apply');
    expect([await paying(office), await freed(office)]).toEqual([[], []]);
  });

  story('when the other claim is denied for no response', async (office, claims) => {
    const [other, duplicate] = await sendBoth(office);
    await claims('notify', other);
    office.on('2026-12-04');
    await claims('deny', other, '--reason NPR30');
    await claims('refresh', duplicate);
    expect([await ledger(office), await freed(office)]).toEqual([['denied NPR30', 'denied DUPLC'], []]);
  });
});

story('a line billed at 0.00 gets a warning, and makes no later line a duplicate', async (office) => {
  const rows = await send(office, { id: 'A', billed: 0 });
  expect(rows.problems).toEqual(['no-charge']);
  await send(office, { id: 'B' });
  await send(office, { id: 'A', replaces: rows[0].claimNumber });
  expect(await ledger(office)).toEqual(['denied DUPLC', 'payable 90.00']);
});

describe('a line that may repeat another is held, with a warning', () => {
  const expectSuspect = (rows, warning) =>
    expect([rows.map(told), rows.problems]).toEqual([['held MCDDU 90.00'], [warning]]);

  story('if it is an original that names a live claim, until that is voided', async (office, claims) => {
    const claim = await sendOne(office, wrong);
    const rows = await send(office, { id: 'B', date: '2026-10-06', names: claim });
    expectSuspect(rows, 'original-names-claim');
    await send(office, { ...wrong, voids: claim });
    await claims('refresh', rows[0].claimNumber);
    expect(await ledger(office)).toEqual(['denied PRVOD', 'payable 90.00']);
  });

  story('if it has the control numbers, date and procedure of a claim from another file', async (office) => {
    await send(office, wrong);
    expectSuspect(await send(office, { ...wrong, uci: CHILD }), 'same-line-changed');
    expectSuspect(await send(office, { ...wrong, service: 'H0004:HE:GT' }), 'same-line-changed');
    expect((await send(office, { ...wrong, date: '2026-10-06' })).map(told)).toEqual(['payable 90.00']);
  });

  story('if staff reinstate it after it was billed for the right client', async (office, claims) => {
    const claim = await sendOne(office, wrong);
    await claims('deny', claim, '--reason MCDWC');
    await send(office, { ...wrong, uci: CHILD });
    await claims('reinstate', claim, '--note Mistake');
    expect(await ledger(office)).toEqual(['held MCDDU 90.00', 'payable 90.00']);
  });

  story('if it has those of a line that staff re-entered', async (office, claims) => {
    await claims('reenter', await sendOne(office, wrong), '--reason MCDWD --service-date 2026-10-06');
    expectSuspect(await send(office, { ...wrong, billed: 104 }), 'same-line-changed');
  });

  story('if staff denied its service, other than for the client or date', async (office, claims) => {
    const [denied, misdated] = numbersOf(await send(office, wrong, { id: 'B', date: '2026-10-06' }));
    await claims('deny', denied, '--reason MCDDU');
    await claims('deny', misdated, '--reason MCDWD');
    await send(office, { ...wrong, voids: denied });
    expectSuspect(await send(office, { id: 'A2' }), 'billed-again');
    expect((await send(office, { id: 'B2', date: '2026-10-06' })).map(told)).toEqual(['payable 90.00']);
  });

  story('if the provider voids a claim that staff cut, and bills the same units again', async (office, claims) => {
    const claim = await sendOne(office, wrong);
    await claims('correct', claim, '--reason MCDUN --units 2');
    await send(office, { ...wrong, voids: claim });
    expectSuspect(await send(office, wrong), 'billed-again');
  });
});
