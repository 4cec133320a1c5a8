import { cycle, ffpOf, owedTo, post, rejects, resolve, sent, split } from '../medicaid/support';
import { upgradedOffice } from './support';

// make-state-backup.js tells how 0.1.0 left these visits of 90.00. Each split cut its claim to 45.00.
const [reversed, unsent, paidTwice, deniedSplit, inFlight, paidLate, takenBack] = [1, 2, 3, 4, 5, 6, 7].map(
  (at) => `100000000${at}0`,
);

test('what 0.1.0 left with the state goes on, and only the voids that staff choose are sent', async () => {
  const office = await upgradedOffice('state.backup');
  const items = async () =>
    (await office.run('medicaid', 'items')).map(({ kind, claimNumber }) => `${kind} ${claimNumber}`);
  try {
    expect(await items()).toEqual([reversed, paidTwice, deniedSplit, paidLate].map((claim) => `voidOwed ${claim}`));
    // Six claims at 54.00 and a split at 27.00. All is owed on four of them, and half on the two that a split can replace.
    expect([await ffpOf(office), await owedTo(office)]).toEqual([['351.00', '270.00'], 225]);
    expect(await office.run('claims', 'show', takenBack)).toMatchObject({ stateStatus: 'takenBack' });
    expect(await sent(office)).toEqual([`${split(unsent)} replaces S${unsent} 45`]);

    await post(office, [rejects(split(inFlight), 45, 18)]);
    await office.run('claims', 'refresh', split(deniedSplit), paidLate);
    await resolve(office, 'voidOwed', '--send-void');
    await resolve(office, 'voidOwed');
    await cycle(office, '2026-12-28');
    expect(await sent(office)).toEqual([
      `${reversed} voids S${reversed} 90`,
      `${split(deniedSplit, 'B')} replaces S${deniedSplit} 45`,
    ]);
    expect([await items(), await owedTo(office)]).toEqual([[`replacementRejected ${split(inFlight)}`], 360]);
    expect(await office.run('verify')).toMatchObject({ ok: true });
  } finally {
    await office.close();
  }
});
