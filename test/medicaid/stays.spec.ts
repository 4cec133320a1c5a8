import { giveSpan, story } from '../corrections/story';
import { claimsOf, MEDICAID } from '../support/claims';
import { withStays } from '../support/stays';
import { cycle, ffpOf, itemsOf, owedTo, pays, post, problemsOf, rejects, sent, split, takesBack } from './support';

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

story(
  'a stay that is cut after the state paid it goes as a replacement, and then an original',
  async (office, claims) => {
    const { claim } = await paidStay(office);
    await office.load(
      'eligibility',
      'uci,plan,from,medicaid_id,sliding_fee_percent',
      `${MEDICAID},MHMCD25STD,2026-10-05,910000000001,10`,
    );
    await claims('correct', claim, '--reason MCDBA --billed 900');
    const part = await newest(office);
    await cycle(office, '2026-11-16');
    expect(await sent(office)).toEqual([`${split(claim)} replaces S${claim} 360`, `${part} original 540`]);
    await post(office, [takesBack(claim, 1000), pays(split(claim), 360), rejects(part, 540, 29)]);
    expect([await owedTo(office), await itemsOf(office), await ffpOf(office)]).toEqual([
      900,
      ['replacementRejected'],
      ['216.00', '0.00'],
    ]);
  },
);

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
