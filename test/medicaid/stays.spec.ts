import { giveSpan, paying, story } from '../corrections/story';
import { paid } from '../payments/support';
import { MEDICAID, send } from '../support/claims';
import { withStays } from '../support/stays';
import { claimAtState, claimPaidByState, cycle, pays, post, sent, takesBack } from './support';

/** Ten nights that the state has paid 1,000.00 for. `again` replaces them. */
async function paidStay(office) {
  const stay = await withStays(office);
  const replaces = await stay(10, { uci: MEDICAID });
  await cycle(office, '2026-11-09');
  await sent(office);
  await post(office, [pays(replaces, 1000)]);
  return { replaces, again: (nights) => stay(nights, { uci: MEDICAID, replaces }) };
}

const endMedicaid = (office) => giveSpan(office, MEDICAID, 'MHNON25STD', '2025-07-01');

story('a stay that is shortened twice after a year goes as one replacement', async (office) => {
  const { replaces, again } = await paidStay(office);
  office.on('2027-10-20');
  await again(8);
  const last = await again(6);
  await cycle(office, '2027-11-01');
  expect(await sent(office)).toEqual([`${last} replaces S${replaces} 600`]);
  await post(office, [takesBack(replaces, 1000), pays(last, 600)]);
  expect(await office.run('medicaid', 'items')).toEqual([]);
});

story(
  'the days that the state paid stay on Medicaid when the stay is lengthened after it has ended',
  async (office) => {
    const { replaces, again } = await paidStay(office);
    await endMedicaid(office);
    await again(12);
    await cycle(office, '2026-11-16');
    expect(await paying(office)).toEqual(['payable 1000.00', 'payable 200.00']);
    expect(await sent(office)).toEqual([expect.stringContaining(` replaces S${replaces} 1000`)]);
  },
);

story("a replacement of only the payer's adjustments is applied after Medicaid has ended", async (office) => {
  const owing = (cas) => ({ payers: [{ paid: 60, cas }] });
  const replaces = await claimPaidByState(office, owing(['CO 45 10', 'PR 2 30']), 30);
  await endMedicaid(office);
  await send(office, { replaces, ...owing(['CO 45 35', 'PR 2 5']) });
  expect(await paying(office)).toEqual(['payable OTHPD 5.00']);
});

story('a refund that comes with a waiting void waits with it', async (office) => {
  const voids = await claimAtState(office);
  await send(office, { voids });
  await office.run('ap', 'refund', '--board', '25B', '--provider', '10045', '--amount', '90', '--check-number', '5521');
  expect(paid(await cycle(office, '2026-11-16'))).toEqual([]);
  await post(office, [pays(voids)]);
  await send(office, { id: 'B', date: '2026-10-06' });
  expect(paid(await cycle(office, '2026-11-23'))).toEqual(['25B 10045 90.00']);
});
