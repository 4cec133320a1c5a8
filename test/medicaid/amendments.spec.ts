import { giveSpan, refusal, story } from '../corrections/story';
import { CHILD, family, MEDICAID, send } from '../support/claims';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
// prettier-ignore
import {
  claimAtState, claimPaidByState, cycle, ffpOf, itemsOf, owedTo, pays, pends, post, problemsOf, rejects, resolve, sent, split, state835,
  statusRows, takesBack,
} from './support';

// A unit pays 22.50, and FFP is 60%: 54.00 for four units, 40.50 for three and 27.00 for two.

/** The state paid 90.00, and has been sent the split that cuts it to 67.50. */
async function replaced(office, claims) {
  const claim = await claimPaidByState(office);
  await claims('correct', claim, '--reason MCDUN --units 3');
  await cycle(office, '2026-11-16');
  expect(await sent(office)).toEqual([`${split(claim)} replaces S${claim} 67.5`]);
  return claim;
}

/** The state paid 90.00, and has been sent its void. */
async function voided(office, claims) {
  const claim = await claimPaidByState(office);
  await claims('reverse', claim, '--reason MCDWC');
  expect(await sent(office)).toEqual([`${claim} voids S${claim} 90`]);
  return claim;
}

describe('the correction of a claim that the state paid', () => {
  for (const [under, numberOf] of Object.entries({
    old: (claim) => claim,
    new: (claim) => `${split(claim)}/S${claim}`,
  })) {
    story(`is a replacement, whose take-back under the ${under} number needs nobody`, async (office, claims) => {
      const claim = await replaced(office, claims);
      expect(await ffpOf(office)).toEqual(['54.00', '13.50']);
      const file = office.write('answer.835', state835([pays(split(claim), 67.5), takesBack(numberOf(claim))]));
      const expected = { paid: 1, takenBack: 1, statePaid: '67.50', returned: '90.00', itemCount: 0 };
      expect(await office.run('medicaid', 'post', file, '--preview')).toMatchObject(expected);
      expect(await office.run('medicaid', 'post', file)).toMatchObject(expected);
      expect(await office.run('medicaid', 'post', file)).toMatchObject({ repeated: 2, itemCount: 0 });
      expect(await ffpOf(office)).toEqual(['40.50', '0.00']);
      expect(await statusRows(office)).toMatchObject([
        { standing: 'Paid by the state', statePaid: '67.50', ffpOwed: null },
      ]);
      await claims('correct', split(claim), '--reason MCDUN --units 2');
      await cycle(office, '2026-11-23');
      expect(await sent(office)).toEqual([`${split(claim, 'B')} replaces S${split(claim)} 45`]);
    });
  }

  story('owes all of the old FFP while the state has paid both', async (office, claims) => {
    const claim = await replaced(office, claims);
    await post(office, [pays(split(claim), 67.5)]);
    expect([await ffpOf(office), await sent(office)]).toEqual([['94.50', '54.00'], []]);
    await post(office, [takesBack(claim)]);
    expect([await ffpOf(office), await itemsOf(office)]).toEqual([['40.50', '0.00'], []]);
  });

  story('sends only the last of several splits, once it is paid and not held', async (office, claims) => {
    const claim = await claimPaidByState(office);
    await claims('correct', claim, '--reason MCDUN --units 3');
    await cycle(office, '2026-11-16');
    await claims('correct', split(claim), '--reason MCDUN --units 2');
    await claims('hold', split(claim, 'B'), '--reason MCDBA');
    await cycle(office, '2026-11-23');
    expect([await sent(office), await ffpOf(office)]).toEqual([[], ['54.00', '27.00']]);
    await claims('release', split(claim, 'B'));
    await cycle(office, '2026-11-30');
    expect(await sent(office)).toEqual([`${split(claim, 'B')} replaces S${claim} 45`]);
  });

  story('costs the provider nothing when it is rejected, and goes again after a refresh', async (office, claims) => {
    const claim = await replaced(office, claims);
    expect(await post(office, [rejects(split(claim), 67.5, 16)])).toMatchObject({ rejected: 1, reversed: '0.00' });
    expect([await owedTo(office), await itemsOf(office), await ffpOf(office)]).toEqual([
      67.5,
      ['replacementRejected'],
      ['54.00', '13.50'],
    ]);
    expect([await sent(office), await statusRows(office)]).toMatchObject([[], [{ standing: 'Replacement rejected' }]]);
    await claims('refresh', split(claim));
    await cycle(office, '2026-11-23');
    expect([await sent(office), await owedTo(office)]).toEqual([
      [`${split(claim, 'B')} replaces S${claim} 67.5`],
      67.5,
    ]);
  });

  story('goes again as a replacement when its extract was not received', async (office, claims) => {
    const claim = await replaced(office, claims);
    await office.run('medicaid', 'not-received', '2');
    expect(await sent(office)).toEqual([`${split(claim)} replaces S${claim} 67.5`]);
  });

  story('waits for a take-back to be booked, and then names the payment that stands', async (office, claims) => {
    const claim = await claimPaidByState(office);
    await post(office, [takesBack(claim), pays(`${claim}/SECOND`, 80)]);
    await claims('correct', claim, '--reason MCDUN --units 3');
    await cycle(office, '2026-11-16');
    expect([await sent(office), await problemsOf(office)]).toEqual([[], ['OPEN_ITEM']]);
    for (const kind of ['takeBack', 'paidAgain']) await resolve(office, kind, '--book');
    expect(await sent(office)).toEqual([`${split(claim)} replaces SECOND 67.5`]);
  });

  story('is never too old if it lowers the claim', async (office, claims) => {
    const claim = await claimPaidByState(office, { date: '2025-11-20', units: 8, billed: 200 }, 180);
    expect(await refusal(claims('correct', claim, '--reason MCDUN --units 9'))).toBe('TOO_OLD_FOR_STATE');
    expect((await send(office, { date: '2025-11-20', replaces: claim })).problems).toEqual([]);
    expect([await owedTo(office), await ffpOf(office)]).toEqual([90, ['108.00', '54.00']]);
  });
});

describe('a reversal with no Medicaid successor', () => {
  story('is voided once, and its take-back settles the FFP', async (office, claims) => {
    const claim = await voided(office, claims);
    expect([await sent(office), await ffpOf(office)]).toEqual([[], ['54.00', '54.00']]);
    expect(await office.run('medicaid', 'extracts')).toMatchObject([
      { claims: 1, voids: 1, net: '0.00', unanswered: 1 },
      {},
    ]);
    await post(office, [takesBack(claim), rejects(claim)]);
    expect([await sent(office), await ffpOf(office), await itemsOf(office)]).toEqual([[], ['0.00', '0.00'], []]);
    expect(await statusRows(office)).toMatchObject([{ standing: 'Voided' }]);
  });

  const SPLITS = {
    'is denied': '--reason MCDPR --procedure H9999',
    'pays nothing': '--reason MCDTP --other-carrier 90',
    'is not Medicaid': '--reason MCDPS --place 51',
  };
  for (const [what, correction] of Object.entries(SPLITS)) {
    story(`is voided when its split ${what}`, async (office, claims) => {
      const claim = await claimPaidByState(office);
      await claims('correct', claim, correction);
      await cycle(office, '2026-11-16');
      expect([await sent(office), await ffpOf(office)]).toEqual([[`${claim} voids S${claim} 90`], ['54.00', '54.00']]);
    });
  }

  story('is not voided if the state never paid it', async (office, claims) => {
    const claim = await claimAtState(office);
    await office.run('medicaid', 'not-received', '1');
    await claims('reverse', claim, '--reason MCDWC');
    expect(await sent(office)).toEqual([]);
  });

  story('is voided ahead of the line that was moved, or billed again', async (office, claims) => {
    const [first, second] = [{ id: 'L1' }, { id: 'L2', date: '2026-10-06' }];
    const [moved, rebilled] = (await send(office, first, second)).map(({ claimNumber }) => claimNumber);
    await cycle(office, '2026-11-09');
    await sent(office);
    await post(office, [pays(moved), pays(rebilled)]);
    await claims('reenter', moved, `--reason MCDWC --uci ${CHILD}`);
    await send(office, { ...second, voids: rebilled }, { ...second, id: 'L3' });
    await cycle(office, '2026-11-23');
    expect((await sent(office)).map((claim) => claim.split(' ')[1])).toEqual([
      'voids',
      'voids',
      'original',
      'original',
    ]);
  });

  story('keeps the service back while its void is rejected, until staff send that again', async (office) => {
    const claim = await claimPaidByState(office);
    await send(office, { voids: claim });
    await sent(office);
    await post(office, [rejects(claim, 90, 16)]);
    const [{ claimNumber: again }] = await send(office, { id: 'AGAIN' });
    await cycle(office, '2026-11-23');
    expect([await sent(office), await problemsOf(office), await itemsOf(office)]).toEqual([
      [],
      ['AWAITS_VOID'],
      ['voidRejected'],
    ]);
    await resolve(office, 'voidRejected', '--send-void');
    expect(await sent(office)).toEqual([`${claim} voids S${claim} 90`, `${again} original 90`]);
    // The state has not yet worked the void.
    await post(office, [rejects(again, 90, 18)]);
    expect([await owedTo(office), await itemsOf(office)]).toEqual([90, ['rejectedAsDuplicate']]);
    expect(await refusal(resolve(office, 'rejectedAsDuplicate', '--send-void'))).toBe('NO_VOID_TO_SEND');
  });

  story('is voided again when the void is lost or given up', async (office, claims) => {
    const claim = await voided(office, claims);
    expect(await office.run('medicaid', 'not-received', '2')).toMatchObject({ released: 1 });
    expect(await sent(office)).toEqual([`${claim} voids S${claim} 90`]);
    await post(office, [pends(claim)]);
    expect(await office.run('medicaid', 'give-up', claim, '--note', 'Lost')).toMatchObject({ freed: 'void' });
    expect(await sent(office)).toEqual([`${claim} voids S${claim} 90`]);
  });
});

describe('Medicaid that is ended for the date of a claim', () => {
  const endMedicaid = (office) => office.load('eligibility', 'uci,plan,from', `${MEDICAID},MHNON25STD,2026-10-01`);

  story('keeps the claim back from the state', async (office, claims) => {
    const [{ claimNumber }] = await send(office, {});
    await cycle(office, '2026-11-09');
    await giveSpan(office, MEDICAID, 'MHNON25STD', '2026-10-01');
    expect([await sent(office), await problemsOf(office)]).toEqual([[], ['NOT_MEDICAID']]);
    await claims('refresh', claimNumber);
    expect(await problemsOf(office)).toEqual([]);
  });

  story('leaves the funding of one that the state paid, through every correction', async (office, claims) => {
    const claim = await claimPaidByState(office);
    await endMedicaid(office);
    await claims('correct', claim, '--reason MCDUN --units 3');
    await claims('refresh', split(claim));
    await cycle(office, '2026-11-16');
    await send(office, { replaces: claim, units: 2 });
    await office.run('reprocess', '--apply');
    await cycle(office, '2026-11-23');
    expect([await owedTo(office), await sent(office)]).toEqual([45, [`${split(claim, 'B')} replaces S${claim} 45`]]);
  });

  story('moves it to local funds once the take-back is booked', async (office, claims) => {
    const claim = await claimPaidByState(office);
    await post(office, [takesBack(claim), rejects(claim, 90, 27)]);
    await endMedicaid(office);
    expect(await claims('refresh', claim)).toMatchObject({ code: 'STATE_PAID' });
    await resolve(office, 'takeBack', '--book');
    expect(await statusRows(office)).toMatchObject([{ standing: 'Taken back by the state' }]);
    await claims('refresh', claim);
    // Local funds pay 20.00 a unit.
    expect([await family(office, claim), await sent(office)]).toEqual([
      ['payable 90.00', 'reversal ADMBR -90.00', 'payable 80.00'],
      [],
    ]);
  });
});

story('the sample answer takes back what a replacement or void names', async (office, claims) => {
  const rows = await send(office, { id: 'L1' }, { id: 'L2', date: '2026-10-06', otherPaid: 10 });
  const [cut, reversed] = rows.map(({ claimNumber }) => claimNumber);
  const answer = async (extract) => {
    await sent(office);
    const { written } = await office.run('medicaid', 'sample-answer', extract, '--out', `${office.folder}/samples`);
    if (X12VALID) expectPyx12ToAccept(written);
    return office.run('medicaid', 'post', written[0]);
  };
  await cycle(office, '2026-11-09');
  await answer('1');
  await claims('correct', cut, '--reason MCDUN --units 3');
  await claims('reverse', reversed, '--reason MCDWC');
  await cycle(office, '2026-11-16');
  expect(await answer('2')).toMatchObject({ paid: 1, takenBack: 2, returned: '170.00', itemCount: 0, warnings: [] });
  expect(await ffpOf(office)).toEqual(['40.50', '0.00']);
});
