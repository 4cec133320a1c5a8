import { giveSpan, story } from '../corrections/story';
import { claimsOf, MEDICAID } from '../support/claims';
import { withStays } from '../support/stays';
import {
  cycle,
  ffpOf,
  itemsOf,
  owedTo,
  pays,
  post,
  problemsOf,
  rejects,
  resolve,
  sent,
  split,
  takesBack,
} from './support';

// Ten days at 100.00 each, with FFP at 60%.
async function paidStay(office, from = '2026-10-01') {
  const stay = await withStays(office);
  const claim = await stay(10, { from, uci: MEDICAID });
  await cycle(office, '2026-11-09');
  await sent(office);
  await post(office, [pays(claim, 1000)]);
  return { claim, stay };
}

const newest = async (office) => (await claimsOf(office)).at(-1).claimNumber;

describe('a stay whose days come to differ after the state paid it', () => {
  const joinPanel = (office) =>
    office.load(
      'eligibility',
      'uci,plan,from,medicaid_id,panel,sliding_fee_percent',
      `${MEDICAID},MHMCD25STD,2026-10-05,910000000001,P,10`,
    );

  story('stays whole if its parts would pay the same', async (office, claims) => {
    const { claim } = await paidStay(office);
    await joinPanel(office);
    await claims('correct', claim, '--reason MCDBA --billed 900');
    await cycle(office, '2026-11-16');
    expect(await sent(office)).toEqual([`${split(claim)} replaces S${claim} 900`]);
  });

  story(
    'goes as a replacement and then an original, whose rejection costs the provider nothing',
    async (office, claims) => {
      const { claim } = await paidStay(office);
      await office.load('contracts', 'contract,upi,funding,panel,from', 'M45P,10045,MCD,P,2025-07-01');
      await office.load('rates', 'contract,procedure,from,rate', 'M45P,H0018,2025-07-01,80');
      await joinPanel(office);
      await claims('refresh', claim);
      const part = await newest(office);
      await cycle(office, '2026-11-16');
      expect(await sent(office)).toEqual([`${split(claim)} replaces S${claim} 400`, `${part} original 480`]);
      await post(office, [takesBack(claim, 1000), pays(split(claim), 400), rejects(part, 480, 29)]);
      expect([await owedTo(office), await itemsOf(office), await ffpOf(office)]).toEqual([
        880,
        ['replacementRejected'],
        ['240.00', '0.00'],
      ]);
    },
  );
});

story('a shortened stay that is rejected keeps its funding until the take-back is booked', async (office, claims) => {
  const { claim, stay } = await paidStay(office, '2025-11-05');
  await giveSpan(office, MEDICAID, 'MHNON25STD', '2025-11-01');
  for (const [nights, week] of [
    [8, '2026-11-16'],
    [6, '2026-11-23'],
  ]) {
    await stay(nights, { from: '2025-11-05', uci: MEDICAID, replaces: claim });
    await cycle(office, week);
  }
  const shortened = await newest(office);
  expect(await sent(office)).toEqual([`${shortened} replaces S${claim} 600`]);
  await post(office, [rejects(shortened, 600)]);
  await office.run('reprocess', '--apply');
  expect([await owedTo(office), await ffpOf(office)]).toEqual([600, ['600.00', '240.00']]);
  await post(office, [takesBack(claim, 1000)]);
  await resolve(office, 'takeBack', '--book');
  expect((await claims('refresh', shortened)).after).toMatchObject({ funding: 'NON' });
});

story('a stay that the provider shortens is a replacement, however old', async (office) => {
  const { claim, stay } = await paidStay(office, '2025-11-05');
  await stay(6, { from: '2025-11-05', uci: MEDICAID, replaces: claim });
  const shortened = await newest(office);
  await cycle(office, '2026-11-16');
  expect([await sent(office), await ffpOf(office)]).toEqual([
    [`${shortened} replaces S${claim} 600`],
    ['600.00', '240.00'],
  ]);
  await post(office, [takesBack(claim, 1000), pays(shortened, 600)]);
  expect([await itemsOf(office), await ffpOf(office)]).toEqual([[], ['360.00', '0.00']]);
});

story('a stay stays back when a later day of it is no longer Medicaid', async (office, claims) => {
  const claim = await (await withStays(office))(10, { from: '2026-10-01', uci: MEDICAID });
  await cycle(office, '2026-11-09');
  await giveSpan(office, MEDICAID, 'MHNON25STD', '2026-10-10');
  expect([await sent(office), await problemsOf(office)]).toEqual([[], ['NOT_MEDICAID']]);
  await claims('refresh', claim);
  await cycle(office, '2026-11-16');
  expect(await sent(office)).toEqual([`${split(claim)} original 900`]);
});
