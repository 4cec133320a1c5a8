import { refusal } from '../corrections/story';
import { deskStory } from './desk';
import { enter, splitOf } from './support';

/** The claim is paid 90.00 and reversed, and its short week is run. */
async function shortWeek(office, desk, reason?) {
  const claim = await enter(office, '05');
  await desk.week();
  await desk.reverse(claim, reason);
  await desk.week();
  return claim;
}

const reinstate = (office, claim) => office.run('claims', 'reinstate', claim, '--note', 'The service was given');

describe('a refund ahead of the run', () => {
  deskStory(
    'is not collected again, and is for no more than the reversals',
    async (office, desk) => {
      const claim = await enter(office, '05');
      await desk.week();
      expect(await refusal(desk.refund('90'))).toBe('NO_BALANCE');
      await desk.correct(claim, '1');
      await enter(office, '06');
      expect(await refusal(desk.refund('67.51'))).toBe('OVER_BALANCE');
      expect(await desk.refund('67.50')).toMatchObject({ owed: '0.00', credit: '67.50' });
      expect(await refusal(desk.refund('0.01', '5522'))).toBe('NO_BALANCE');
      expect(await desk.week()).toEqual(['90.00']);
      expect(desk.plb()).toBe('72:5521 -67.5');
    },
    { pyx12: true },
  );

  deskStory('waits with a reversal that waits', async (office, desk) => {
    const [first, second] = [await enter(office, '05'), await enter(office, '06')];
    await desk.week();
    await desk.reverse(first);
    await desk.correct(second, '2');
    await office.run('claims', 'hold', splitOf(second), '--reason', 'MCDUN');
    await desk.refund('135');
    await enter(office, '07');
    expect([await desk.week(), desk.plb()]).toEqual([['90.00'], '72:5521 -90']);
    expect(await desk.week()).toEqual([]);
    await office.run('claims', 'release', splitOf(second));
    expect([await desk.week(), desk.plb()]).toEqual([['0.00'], '72:5521 -45']);
  });

  deskStory(
    'is returned, with no claim, once the waiting reversal needs less',
    async (office, desk) => {
      const claim = await enter(office, '05');
      await desk.week();
      await desk.correct(claim, '1');
      await desk.refund('67.50');
      await desk.correct(splitOf(claim), '3');
      await office.run('claims', 'hold', splitOf(claim), '--reason', 'MCDUN');
      expect([await desk.week(), desk.plb()]).toEqual([['45.00'], '72:5521 -45']);
      await office.run('claims', 'release', splitOf(claim));
      expect(await desk.week()).toEqual(['0.00']);
    },
    { pyx12: true },
  );

  deskStory('comes back when the claim is reinstated', async (office, desk) => {
    const claim = await enter(office, '05');
    await desk.week();
    await desk.reverse(claim);
    await desk.refund('90');
    await reinstate(office, claim);
    expect(await desk.week()).toEqual(['90.00']);
  });
});

describe('undoing', () => {
  deskStory('leaves no trace on the 835 of a refund that none had reported', async (office, desk) => {
    await shortWeek(office, desk);
    await desk.refund('90');
    expect(await desk.undo(1)).toMatchObject({ owed: '90.00' });
    expect([await refusal(desk.undo(1)), await refusal(desk.undo(2)), await refusal(desk.undo(3))]).toEqual([
      'ALREADY_UNDONE',
      'ALREADY_UNDONE',
      'NOT_FOUND',
    ]);
    await desk.refund('9');
    await enter(office, '06');
    expect([await desk.week(), desk.plb()]).toEqual([['9.00'], 'FB:NOPAY0000002 90 72:5521 -9']);
  });

  deskStory(
    'takes back a refund that an 835 reported, once',
    async (office, desk) => {
      await shortWeek(office, desk);
      await desk.refund('90');
      await enter(office, '06');
      expect(await desk.week()).toEqual(['90.00']);
      const tries = await Promise.all([refusal(desk.undo(1)), refusal(desk.undo(1))]);
      expect(tries.sort()).toEqual(['ALREADY_UNDONE', 'not refused']);
      expect((await office.run('reports', 'run', 'negative-balances')).totals).toMatchObject({ owed: '90.00' });
      await enter(office, '07', { units: 2000 });
      expect([await desk.week(), desk.plb()]).toEqual([['0.00'], '72:5521 90 FB:NOPAY0000004 -45']);
      expect(await desk.owed()).toEqual(['45.00']);
    },
    { pyx12: true },
  );
});

describe('a write-off is undone when its claim is paid again', () => {
  const ways = {
    reinstated: (office, claim) => reinstate(office, claim),
    'billed anew': (office) => enter(office, '05', { lineControlNumber: 'AGAIN' }),
    're-entered': (office, claim) => office.run('claims', 'reenter', claim, '--uci', '4100002', '--reason', 'MCDWC'),
  };
  for (const [way, payAgain] of Object.entries(ways)) {
    deskStory(way, async (office, desk) => {
      const claim = await shortWeek(office, desk);
      await desk.writeOff('90');
      await enter(office, '06');
      expect(await desk.week()).toEqual(['90.00']);
      await payAgain(office, claim);
      await desk.week();
      const [again] = (await office.run('claims', 'list')).filter((it) => it.checkDate === '2026-11-30');
      expect(await desk.settlements()).toEqual(['writeOff 90.00', `writeOff -${again.net}`]);
      expect((await office.run('ap', 'payments'))[0]).toMatchObject({ amount: '0.00', forwarded: '0.00' });
    });
  }

  deskStory('by as much as each split adds, however many write-offs there were', async (office, desk) => {
    const claim = await enter(office, '05');
    await desk.week();
    await desk.correct(claim, '1');
    await desk.week();
    await desk.writeOff('30');
    await desk.writeOff('30');
    await desk.refund('7.50');
    await desk.correct(splitOf(claim), '2');
    expect(await desk.week()).toEqual(['0.00']);
    await desk.correct(splitOf(claim, 'B'), '4');
    expect(await desk.week()).toEqual(['7.50']);
    expect((await desk.settlements()).slice(3)).toEqual(['writeOff -22.50', 'writeOff -7.50', 'writeOff -30.00']);
    expect(await refusal(desk.undo(1))).toBe('ALREADY_UNDONE');
  });

  deskStory('once, though the payment that paid it again is voided', async (office, desk) => {
    const claim = await shortWeek(office, desk);
    await desk.writeOff('90');
    await reinstate(office, claim);
    await desk.untilPosted();
    await desk.void(3);
    expect(await desk.week()).toEqual(['0.00']);
    expect(await desk.settlements()).toEqual(['writeOff 90.00', 'writeOff -90.00']);
  });

  deskStory('by another board', async (office, desk) => {
    const claim = await shortWeek(office, desk);
    await desk.writeOff('90');
    await office.run('claims', 'reenter', claim, '--uci', '4100008', '--reason', 'MCDWC');
    expect(await desk.week()).toEqual(['48B 10045 90.00']);
    expect(await desk.owed()).toEqual(['90.00']);
  });

  deskStory('where the debt was that of a refund that bounced', async (office, desk) => {
    const claim = await shortWeek(office, desk);
    await desk.refund('90');
    for (const day of ['06', '07']) {
      await enter(office, day);
      await desk.week();
    }
    await desk.undo(1);
    await desk.writeOff('90');
    await reinstate(office, claim);
    expect(await desk.week()).toEqual(['0.00']);
  });
});
