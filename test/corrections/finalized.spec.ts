import { extract, pays, post } from '../medicaid/support';
import { claimsIn, cycle, newest835, paid, splitOf } from '../payments/support';
import { CHILD, claimsOf, DEDUCTIBLE, family, LOCAL, MEDICAID, send, sendOne, told } from '../support/claims';
import { refusal, story } from './story';

async function paidClaim(office, submission = {}) {
  const claim = await sendOne(office, submission);
  await cycle(office, '2026-11-09');
  office.on('2026-11-10');
  return claim;
}

describe('Part II of the correction procedure: after the claim is finalized', () => {
  story(
    'A finalized claim is not held, released or denied, and an unfinalized one is not reversed',
    async (office, claims) => {
      const claim = await sendOne(office);
      expect(await refusal(claims('reverse', claim, '--reason MCDWC'))).toBe('NOT_FINALIZED');
      await cycle(office, '2026-11-09');
      for (const action of [['hold', '--reason MCDUN'], ['release'], ['deny', '--reason MCDWC']]) {
        expect(await refusal(claims(action[0], claim, ...action.slice(1)))).toBe('FINALIZED');
      }
    },
  );

  story('1a. A denied duplicate is not un-denied; a straggler corrects the paid original', async (office, claims) => {
    const [original, straggler] = await send(office, { id: 'L1' }, { id: 'L2', units: 2, billed: 50 });
    await cycle(office, '2026-11-09');
    expect(await refusal(claims('reverse', straggler.claimNumber, '--reason MCDDU'))).toBe('DENIED_CLAIM');
    expect(await claims('refresh', straggler.claimNumber)).toMatchObject({ outcome: 'unchanged' });
    await claims('fold', straggler.claimNumber);
    expect(await family(office, original.claimNumber)).toEqual([
      'payable 90.00',
      'reversal MCDUN -90.00',
      'payable 135.00',
    ]);
    expect(paid(await cycle(office, '2026-11-16'))).toEqual(['25B 10045 45.00']);
  });

  story(
    '1b. A wrong value gives a reversal with the reason, and a split without; the split can be corrected too',
    async (office, claims) => {
      const claim = await paidClaim(office, { otherPaid: 10 });
      expect(await claims('correct', claim, '--reason MCDUN --units 3 --preview')).toMatchObject({
        before: { processing: 'P', checkDate: '2026-11-09' },
        netChange: '-22.50',
      });
      expect(await family(office, claim)).toEqual(['payable 80.00']);
      await claims('correct', claim, '--reason MCDUN --units 3');
      expect(await refusal(claims('correct', claim, '--reason MCDUN --units 2'))).toBe('ALREADY_REVERSED');
      expect(await claimsOf(office)).toMatchObject([
        { processing: 'P' },
        {
          units: '-4',
          billed: '-100.00',
          otherCarrier: '-10.00',
          net: '-80.00',
          adjustmentReason: 'MCDUN',
          receivedDate: '2026-11-02',
        },
        {
          claimNumber: splitOf(claim),
          otherCarrier: '10.00',
          net: '57.50',
          adjustmentReason: null,
          receivedDate: '2026-11-02',
        },
      ]);

      await cycle(office, '2026-11-16');
      await claims('correct', splitOf(claim), '--reason MCDTP --other-carrier 0');
      await cycle(office, '2026-11-23');
      expect(claimsIn(newest835(office))).toEqual([`${splitOf(claim)} 22 -57.5`, `${splitOf(claim, 'B')} 1 67.5`]);
      const { history } = await claims('show', splitOf(claim, 'B'));
      expect(history.filter((entry) => entry.reason).map(({ date, reason }) => `${date} ${reason}`)).toEqual([
        '2026-11-10 MCDUN',
        '2026-11-16 MCDTP',
      ]);
    },
  );

  story('1b. A reversal waits for its held split', async (office, claims) => {
    const claim = await paidClaim(office);
    await claims('correct', claim, '--reason MCDUN --units 3');
    await claims('hold', splitOf(claim), '--reason MCDBA');
    expect(paid(await cycle(office, '2026-11-16'))).toEqual([]);
  });

  story('1b. A claim at the state is not reversed until it has come back', async (office, claims) => {
    const claim = await paidClaim(office);
    await extract(office);
    expect(await refusal(claims('correct', claim, '--reason MCDUN --units 3'))).toBe('AT_STATE');
    expect(await refusal(claims('reverse', claim, '--reason MCDWC'))).toBe('AT_STATE');
    await post(office, [pays(claim)]);
    expect(await claims('reverse', claim, '--reason MCDWC')).toMatchObject({ netChange: '-90.00' });
  });

  story(
    '1b. A Medicaid claim is not corrected once its split could not reach the state in time',
    async (office, claims) => {
      const rows = await send(
        office,
        { date: '2025-11-24' },
        { date: '2025-11-23' },
        { date: '2025-11-23', uci: LOCAL },
      );
      await cycle(office, '2026-11-09');
      office.on('2026-11-10'); // With 14 days to reach the state, these would be 365, 366 and 366 days old.
      await claims('correct', rows[0].claimNumber, '--reason MCDUN --units 3');
      expect(await refusal(claims('correct', rows[1].claimNumber, '--reason MCDUN --units 3'))).toBe(
        'TOO_OLD_FOR_STATE',
      );
      expect(await refusal(claims('reenter', rows[1].claimNumber, '--reason MCDWD --service-date 2025-11-22'))).toBe(
        'TOO_OLD_FOR_STATE',
      );
      await claims('reverse', rows[1].claimNumber, '--reason MCDWC');
      await claims('correct', rows[2].claimNumber, '--reason NONUN --units 3');
      expect((await claimsOf(office, { reversal: true })).map((row) => row.net)).toEqual([
        '-90.00',
        '-90.00',
        '-80.00',
      ]);
    },
  );

  story(
    '1c. A wrong date is reversed and entered again; sending the old line again undoes nothing',
    async (office, claims) => {
      const claim = await paidClaim(office, { id: 'L1' });
      const result = await claims('reenter', claim, '--reason MCDWD --service-date 2026-10-06');
      expect(result).toMatchObject({ netChange: '0.00', after: { serviceDate: '2026-10-06', net: '90.00' } });
      expect(result.message).toMatch(/Re-entered as claim \d+, which is payable at \$90.00.$/);
      expect(await family(office, claim)).toEqual(['payable 90.00', 'reversal MCDWD -90.00']);
      expect((await send(office, { id: 'L1' }, { id: 'L9' })).map(told)).toEqual(['denied DUPLC', 'payable 90.00']);
    },
  );

  story('1c. A claim reversed for good for any other reason still makes a duplicate', async (office, claims) => {
    const claim = await paidClaim(office, { id: 'L1' });
    await claims('reverse', claim, '--reason MCDDU');
    expect(await refusal(claims('refresh', claim))).toBe('ALREADY_REVERSED');
    expect((await send(office, { id: 'L9' })).map(told)).toEqual(['denied DUPLC']);
  });

  story('1d. A finalized denial gets a split alone, and the 835 mirrors the denial first', async (office, claims) => {
    const claim = await paidClaim(office, { uci: LOCAL, service: 'H0004' });
    await claims('correct', claim, '--reason NONMO --modifiers HE');
    expect(await family(office, claim)).toEqual(['denied BADMO', 'payable 80.00']);
    await cycle(office, '2026-11-16');
    expect(claimsIn(newest835(office))).toEqual([`${claim} 22 0`, `${splitOf(claim)} 1 80`]);
  });

  story('1e. With no answer in 30 days, the claim is reversed', async (office, claims) => {
    const claim = await paidClaim(office);
    await claims('notify', claim, '--reason MCDUN');
    expect(await refusal(office.on('2026-12-10').run('claims', 'reverse', claim, '--reason', 'NPR30'))).toBe(
      'NOTICE_PERIOD_OPEN',
    );
    await office.on('2026-12-11').run('claims', 'reverse', claim, '--reason', 'NPR30');
    expect(await family(office, claim)).toEqual(['payable 90.00', 'reversal NPR30 -90.00']);
  });

  story('A reversal frees the units of a limit, and the deductible', async (office, claims) => {
    const rows = await send(office, { uci: MEDICAID, service: 'S0201:HE', units: 1 }, { uci: DEDUCTIBLE });
    await cycle(office, '2026-11-09');
    await claims('reverse', rows[0].claimNumber, '--reason MCDWC');
    await claims('reverse', rows[1].claimNumber, '--reason NONWC');
    const later = await send(
      office,
      { uci: MEDICAID, service: 'S0201:HQ', units: 1 },
      { uci: DEDUCTIBLE, date: '2026-10-06' },
    );
    expect(later).toMatchObject([{ net: '100.00' }, { deductible: '50.00', net: '25.00' }]);
  });

  story('A split never counts against its own original', async (office, claims) => {
    const claim = await paidClaim(office, { uci: CHILD, service: 'S0201:HE', units: 2, billed: 200 });
    await claims('correct', claim, '--reason MCDBA --billed 240');
    expect((await family(office, claim)).at(-1)).toBe('payable 233.62');
  });
});
