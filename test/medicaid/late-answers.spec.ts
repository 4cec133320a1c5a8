import { DatabaseService } from '#database';
import { giveSpan, refusal, story } from '../corrections/story';
import { family, MEDICAID, send } from '../support/claims';
import { Office } from '../support/office';
// prettier-ignore
import {
  claimAtState, claimPaidByState, cycle, ffpOf, itemsOf, owedTo, pays, pends, post, rejects, sent, split, state835, statusRows,
} from './support';

const giveUp = (office, claim) => office.run('medicaid', 'give-up', claim, '--note', 'The state has lost it');

story(
  'a service that was voided and billed again stays paid while the state holds its first payment',
  async (office) => {
    const voids = await claimPaidByState(office);
    await send(office, { voids });
    const [{ claimNumber }] = await send(office, { id: 'B' });
    await cycle(office, '2026-11-23');
    await sent(office);
    await post(office, [rejects(voids), rejects(claimNumber)]);
    expect([await owedTo(office), await itemsOf(office)]).toEqual([90, ['replacementRejected', 'voidRejected']]);
  },
);

describe('a claim that the state rejected', () => {
  async function rejected(office) {
    const claim = await claimAtState(office);
    await post(office, [rejects(claim)]);
    await cycle(office, '2026-11-16');
    return claim;
  }

  story('is paid again as soon as the state pays it, and does not go again', async (office, claims) => {
    const claim = await claimAtState(office);
    const rejection = office.write('rejection.835', state835([rejects(claim)]));
    await office.run('medicaid', 'post', rejection);
    await giveSpan(office, MEDICAID, 'MHNON25STD', '2026-10-01');
    const posted = await post(office, [[claim, 22, -90, 0, 'CAS*CO*31*-90'], pays(`${claim}/SECOND`)]);
    expect(posted).toMatchObject({ paid: 1, takenBack: 1, repaid: '90.00', itemCount: 0 });
    expect(await office.run('medicaid', 'post', rejection)).toMatchObject({ repeated: 1, itemCount: 0 });
    await cycle(office, '2026-11-16');
    expect(await family(office, claim)).toEqual(['payable 90.00', 'reversal STREJ -90.00', 'payable 90.00']);
    expect([await sent(office), await ffpOf(office)]).toEqual([[], ['54.00', '0.00']]);
    expect(await statusRows(office)).toMatchObject([{ standing: 'Paid by the state', net: '90.00', deadline: null }]);
    await claims('reverse', split(claim), '--reason MCDWC');
    expect(await sent(office)).toEqual([`${claim} voids SECOND 90`]);
  });

  story('goes as a replacement if that split is corrected before the weekly run', async (office, claims) => {
    const claim = await rejected(office);
    await post(office, [pays(claim)]);
    await claims('correct', split(claim), '--reason MCDUN --units 3');
    await cycle(office, '2026-11-23');
    expect(await sent(office)).toEqual([`${split(claim)} replaces S${claim} 67.5`]);
  });

  story('is not paid again if the provider has since voided it', async (office) => {
    const claim = await rejected(office);
    await send(office, { voids: claim });
    await post(office, [pays(claim)]);
    expect([await owedTo(office), await itemsOf(office), await sent(office)]).toEqual([
      0,
      ['paidAfterReversal'],
      [`${claim} voids S${claim} 90`],
    ]);
  });

  story(
    'is split by a refresh, goes again, and is paid once when the state pays the first after all',
    async (office, claims) => {
      const claim = await rejected(office);
      await giveSpan(office, MEDICAID, 'MHMCD25STD', '2025-07-01');
      await claims('refresh', claim);
      await cycle(office, '2026-11-23');
      expect([await owedTo(office), await sent(office)]).toEqual([90, [`${split(claim)} original 90`]]);
      await post(office, [rejects(split(claim), 90, 18), pays(claim)]);
      expect([await owedTo(office), await ffpOf(office), await sent(office)]).toEqual([90, ['54.00', '0.00'], []]);
    },
  );
});

describe('a claim that the state does not settle', () => {
  story('is listed after 90 days, once, until the state answers', async (office) => {
    const claim = await claimAtState(office);
    await post(office, [pends(claim)]);
    expect(await itemsOf(office.on('2027-02-08'))).toEqual([]);
    expect([await itemsOf(office.on('2027-02-09')), await itemsOf(office)]).toEqual([['unanswered'], ['unanswered']]);
    await post(office, [pays(claim)]);
    expect(await itemsOf(office)).toEqual([]);
    expect(await refusal(giveUp(office, claim))).toBe('NOT_AT_STATE');
  });

  story('goes again once given up, and a denial of that as a duplicate costs the provider nothing', async (office) => {
    const claim = await claimAtState(office);
    await post(office, [pends(claim)]);
    await itemsOf(office.on('2027-03-10'));
    await giveUp(office, claim);
    expect([await itemsOf(office), await sent(office)]).toEqual([[], [`${claim} original 90`]]);
    await post(office, [rejects(claim, 90, 18)]);
    expect([await owedTo(office), await itemsOf(office)]).toEqual([90, ['rejectedAsDuplicate']]);
    await post(office, [pays(claim)]);
    expect([await owedTo(office), await itemsOf(office), await ffpOf(office)]).toEqual([90, [], ['54.00', '0.00']]);
  });

  story('is voided if the state pays both it and the split that followed it', async (office, claims) => {
    const claim = await claimAtState(office);
    await giveUp(office, claim);
    await claims('correct', claim, '--reason MCDUN --units 3');
    await cycle(office, '2026-11-16');
    expect(await sent(office)).toEqual([`${split(claim)} original 67.5`]);
    await post(office, [pays(claim)]);
    expect(await sent(office)).toEqual([]);
    await post(office, [pays(split(claim), 67.5)]);
    expect([await ffpOf(office), await sent(office)]).toEqual([['94.50', '54.00'], [`${claim} voids S${claim} 90`]]);
  });
});

story("a payment below the board's is listed with the state's codes", async (office) => {
  const claim = await claimAtState(office);
  const { items } = await post(office, [[claim, 1, 90, 1, 'CAS*CO*119*89']]);
  expect(items).toMatchObject([{ kind: 'underpaid', amount: '1.00', codes: ['119'] }]);
  expect([await owedTo(office), await ffpOf(office)]).toEqual([90, ['0.60', '0.00']]);
});

story('the same answer under another trace number is another answer', async (office) => {
  const claim = await claimPaidByState(office);
  await post(office, [pays(claim)]);
  await post(office, [pays(claim)]);
  expect(await itemsOf(office)).toEqual(['paidAgain', 'paidAgain']);
});

test("verify finds the state's records out of step with the ledger", async () => {
  const office = await Office.withReference();
  try {
    await claimPaidByState(office);
    const database = office.get(DatabaseService);
    await database.execute(`UPDATE state_claims SET booked_paid = -100, void_standing = 'rejected'`);
    await database.execute(`UPDATE claims SET change_waiting = 'void', state_status = 'sent'`);
    const { findings } = JSON.parse((await office.command('verify', '--json')).stdout);
    expect(findings.map(({ check, message }) => `${check}: ${message}`)).toEqual(
      [
        'marked as at the state',
        'sum of its items',
        'its percentage',
        'has a void',
        'payment that the state holds',
        'none does',
      ].map((words) => expect.stringMatching(`^state: .*${words}`)),
    );
  } finally {
    await office.close();
  }
});
