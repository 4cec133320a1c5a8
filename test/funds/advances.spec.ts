import { refusal } from '../corrections/story';
import { deskStory } from '../payments/desk';
import { enter } from '../payments/support';
import { send } from '../support/claims';
import { sendVisits, visit } from './support';

const advance = (office, amount, reference = 'OCT', contract = 'N45') =>
  office.run('ap', 'advance', '--contract', contract, '--amount', amount, '--reference', reference);
const cancel = (office, id) => office.run('ap', 'cancel-advance', String(id), '--note', 'A slip');
const statuses = async (office) =>
  (await office.run('ap', 'advances')).map((it) => `${it.status} ${it.outstanding}`).reverse();

deskStory(
  "an advance is paid in a week with no claims, and only its contract's claims earn it",
  async (office, desk) => {
    await advance(office, '200');
    expect(await refusal(advance(office, '200', 'oct'))).toBe('ALREADY_POSTED');
    expect(await refusal(advance(office, '0', 'NOV'))).toBe('INVALID');
    expect(await refusal(advance(office, '9', 'NOV', 'M45'))).toBe('INVALID');
    expect(await refusal(advance(office, '9', 'NOV', 'NOPE'))).toBe('NOT_FOUND');
    expect([await desk.week(), desk.plb()]).toEqual([['200.00'], 'PI:OCT -200']);
    await send(office, visit(1), {});
    expect([await desk.week(), desk.plb()]).toEqual([['90.00'], 'PI:OCT 150']);
    await send(office, visit(2));
    expect([await desk.week(), desk.plb()]).toEqual([['100.00'], 'PI:OCT 50']);
    expect(await refusal(cancel(office, 1))).toBe('ALREADY_EARNED');
  },
  { pyx12: true },
);

deskStory('a reversed claim that earned an advance is owed back, and can be refunded', async (office, desk) => {
  await advance(office, '200');
  await desk.week();
  const [claim] = await sendVisits(office, visit(1));
  expect(await desk.week()).toEqual(['0.00']);
  await desk.reverse(claim, 'NONWC');
  expect([await desk.week(), await desk.owed(), await statuses(office)]).toEqual([
    ['0.00'],
    ['150.00'],
    ['outstanding 50.00'],
  ]);
  await desk.refund('150');
  await send(office, visit(2));
  expect(await desk.week()).toEqual(['100.00']);
});

deskStory('a void payment leaves its advance due, and a cancelled one is never paid', async (office, desk) => {
  await advance(office, '2000');
  await desk.untilPosted();
  await desk.void(1);
  expect(await statuses(office)).toEqual(['due 0.00']);
  await cancel(office, 1);
  await advance(office, '200');
  await desk.untilPosted();
  await desk.renumber(2, '7001');
  expect(await desk.today()).toEqual(['200.00']);
  expect(await statuses(office)).toEqual(['cancelled 0.00', 'outstanding 200.00']);
});

deskStory('a mistaken advance that was paid is taken back, less what was earned', async (office, desk) => {
  await advance(office, '400');
  await desk.week();
  await send(office, visit(1));
  await desk.week();
  await cancel(office, 1);
  expect([await desk.week(), await desk.owed()]).toEqual([['0.00'], ['250.00']]);
  await enter(office, '05');
  expect([await desk.week(), await desk.owed(), await statuses(office)]).toEqual([
    ['0.00'],
    ['160.00'],
    ['cancelled 0.00'],
  ]);
});

deskStory('its check may come back before the run, and may then bounce', async (office, desk) => {
  await advance(office, '400');
  await desk.week();
  await cancel(office, 1);
  await desk.refund('400');
  expect([await desk.week(), desk.plb(), await desk.owed()]).toEqual([['0.00'], '72:5521 -400 PI:OCT 400', []]);
  await desk.undo(1);
  expect(await desk.owed()).toEqual(['400.00']);
});

deskStory(
  'many advances fit one PLB, and the oldest is earned first',
  async (office, desk) => {
    for (const month of ['A', 'B', 'C', 'D', 'E']) await advance(office, '100', month);
    expect([await desk.week(), desk.plb()]).toEqual([['500.00'], 'PI:SEVERAL -500']);
    await send(office, visit(1));
    expect([await desk.week(), desk.plb()]).toEqual([['0.00'], 'PI:A 100 PI:B 50']);
  },
  { pyx12: true },
);
