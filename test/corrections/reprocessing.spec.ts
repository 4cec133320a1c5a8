import { StaffActionService } from '#corrections';
import { extract, pays, post } from '../medicaid/support';
import { cycle, paid } from '../payments/support';
import { claimsOf, DEDUCTIBLE, ENDED, family, LOCAL, MEDICAID, NEIGHBOR, send, sendOne, told } from '../support/claims';
import { giveSpan, refusal, story } from './story';

describe('Part IV of the correction procedure: retroactive Medicaid', () => {
  story("2a. Correcting the member's eligibility moves no money by itself", async (office) => {
    const claim = await sendOne(office, { uci: LOCAL });
    await giveSpan(office.on('2026-11-04'), LOCAL, 'MHMCD25STD', '2026-10-01');
    const preview = await office.run('reprocess');
    expect(preview).toMatchObject({
      changes: [{ before: { funding: 'NON', net: '80.00' }, after: { funding: 'MCD', net: '90.00' } }],
      byProvider: [{ key: '10045', netChange: '10.00' }],
      byFunding: [
        { key: 'MCD', netChange: '90.00' },
        { key: 'NON', netChange: '-80.00' },
      ],
    });
    expect(await family(office, claim)).toEqual(['payable 80.00']);
    expect(await office.run('reprocess', '--apply')).toEqual({ ...preview, applied: true });
  });

  story(
    "2b-i. An unfinalized claim is decided again in place, and staff's holds and denials stay",
    async (office, claims) => {
      const rows = await send(office, ...['01', '02', '03'].map((day) => ({ uci: LOCAL, date: `2026-10-${day}` })));
      await claims('hold', rows[1].claimNumber, '--reason NONUN');
      await claims('deny', rows[2].claimNumber, '--reason NONWD');
      await giveSpan(office.on('2026-11-04'), LOCAL, 'MHMCD25STD', '2026-10-01');
      await office.run('reprocess', '--apply');
      expect((await claimsOf(office)).map(told)).toEqual(['payable 90.00', 'held NONUN 90.00', 'denied NONWD']);
    },
  );

  story(
    '2b-ii. A paid claim is reversed with ADMBR and split, and keeps what the other carrier paid',
    async (office) => {
      const claim = await sendOne(office, { uci: LOCAL, otherPaid: 30 });
      await cycle(office, '2026-11-09');
      await giveSpan(office.on('2026-11-17'), LOCAL, 'MHMCD25STD', '2026-10-01');
      await office.run('reprocess', '--apply');
      expect(await family(office, claim)).toEqual(['payable 50.00', 'reversal ADMBR -50.00', 'payable 60.00']);
    },
  );

  story('2b-iii. A denied claim gets a split alone, unless it was billed again and paid', async (office) => {
    const [outOfCounty, rebilled] = await send(office, { uci: NEIGHBOR }, { uci: ENDED, id: 'L2' });
    await cycle(office, '2026-11-09');
    await giveSpan(office.on('2026-11-17'), NEIGHBOR, 'MHMCD48STD', '2026-10-01');
    await giveSpan(office, ENDED, 'MHMCD25STD', '2026-10-01');
    const second = await sendOne(office, { uci: ENDED, id: 'L2' });
    await office.run('reprocess', '--apply');
    expect(await family(office, outOfCounty.claimNumber)).toEqual(['denied OOCTY', 'payable 90.00']);
    expect([await family(office, rebilled.claimNumber), await family(office, second)]).toEqual([
      ['denied MBRIN'],
      ['payable 90.00'],
    ]);
  });
});

describe('reprocessing', () => {
  story('a change of plan that changes no outcome only brings the plan up to date', async (office) => {
    const claim = await sendOne(office, { uci: LOCAL });
    await cycle(office, '2026-11-09');
    await office.load('plans', 'plan,board,line_of_business,group,security_code', 'MHNON25NEW,25B,NON,ALDR,N');
    await giveSpan(office, LOCAL, 'MHNON25NEW', '2026-10-01');
    expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 0, updated: 1 });
    expect(await office.run('claims', 'show', claim)).toMatchObject({
      plan: 'MHNON25NEW',
      securityCode: 'N',
      hasSplit: false,
    });
  });

  story("a member's move to another board takes the money back from one and pays it from the other", async (office) => {
    await sendOne(office);
    await cycle(office, '2026-11-09');
    await giveSpan(office, MEDICAID, 'MHMCD48STD', '2026-10-01');
    const examiner = await office.as('claims', { board: '25B' });
    const { body } = await examiner.post('/v1/reprocess').send({ apply: true }).expect(200);
    expect(body.result).toMatchObject({ netChange: '-90.00', changes: [{ after: null }] });
    expect(paid(await cycle(office, '2026-11-16'))).toEqual(['25B 10045 0.00', '48B 10045 90.00']);
  });

  story(
    "a change of the member's panel is a change of eligibility, although it brings another rate",
    async (office) => {
      const claim = await sendOne(office);
      await cycle(office, '2026-11-09');
      await office.load('contracts', 'contract,upi,board,panel,funding,from', 'P45,10045,25B,KID,MCD,2026-01-01');
      await office.load('rates', 'contract,procedure,from,rate', 'P45,H0004,2026-01-01,5');
      await office.load('eligibility', 'uci,plan,from,panel', `${MEDICAID},MHMCD25STD,2026-10-01,KID`);
      await office.run('reprocess', '--apply');
      expect(await family(office, claim)).toEqual(['payable 90.00', 'reversal ADMBR -90.00', 'payable 20.00']);
    },
  );

  story('a denial is no duplicate of a later claim that the same run denies', async (office) => {
    const [local, medicaid] = await send(
      office,
      { id: 'L1', service: 'H0036:HE', place: '51' },
      { id: 'L2', service: 'H0036:HE' },
    );
    await office.load(
      'rates',
      'contract,procedure,from,to,rate',
      'N45,H0036,2026-01-01,,10.00',
      'M45,H0036,2025-07-01,2026-09-30,21.33',
    );
    await office.run('reprocess', '--apply');
    expect(await family(office, local.claimNumber)).toEqual(['payable 40.00']);
    expect(await family(office, medicaid.claimNumber)).toEqual(['denied DUPLC']);
  });

  story('the deductible is freed first, and then falls in the order of receipt', async (office) => {
    await send(office, { uci: DEDUCTIBLE, date: '2026-10-06', units: 1 }, { uci: DEDUCTIBLE, date: '2026-10-05' });
    await cycle(office, '2026-11-09');
    await office.load('rates', 'contract,procedure,from,to,rate', 'N45,H0004,2026-10-06,2026-10-06,45.00');
    await office.run('reprocess', '--apply');
    const rows = (await claimsOf(office)).map((row) => [row.adjustmentReason, row.deductible]);
    expect(rows).toEqual([
      [null, '20.00'],
      ['ADRAT', '-20.00'],
      [null, '45.00'],
      [null, '30.00'],
      ['ADRAT', '-30.00'],
      [null, '5.00'],
    ]);
  });

  story('a claim that a refusal skips keeps its units, so that the limit holds', async (office) => {
    const [uncovered] = await send(office, { uci: ENDED }, { uci: ENDED, date: '2026-09-30' });
    await cycle(office, '2026-11-09');
    await extract(office);
    await office.load('limits', 'procedure,period,units', 'H0004,year,6');
    await giveSpan(office, ENDED, 'MHMCD25STD', '2026-10-01');
    expect(await office.run('reprocess', '--apply')).toMatchObject({
      changes: [{ outcome: 'changed' }, { code: 'AT_STATE' }],
      skipped: 1,
    });
    expect(await family(office, uncovered.claimNumber)).toEqual(['denied MBRIN', 'payable LIMYR 45.00']);
  });

  story('a claim that the state paid stays when Medicaid is ended for its date', async (office) => {
    const claim = await sendOne(office);
    await cycle(office, '2026-11-09');
    await extract(office);
    await post(office, [pays(claim)]);
    await giveSpan(office, MEDICAID, 'MHNON25STD', '2026-10-01');
    expect((await office.run('reprocess', '--apply')).changes).toMatchObject([{ code: 'STATE_PAID' }]);
    expect(await family(office, claim)).toEqual(['payable 90.00']);
  });

  story(
    'a claim that the state rejected is reversed once, and can be paid from local funds',
    async (office, claims) => {
      const claim = await sendOne(office);
      await cycle(office, '2026-11-09');
      const rejection = { claimNumber: claim, errors: ['31'] };
      const results = await office.get(StaffActionService).reverseForState(office.actor, [rejection, rejection]);
      expect(results.map((result) => result.code)).toEqual([null, 'ALREADY_REVERSED']);
      expect(await refusal(claims('reverse', claim, '--reason MCDWC'))).toBe('ALREADY_REVERSED');
      await claims('pay-under-plan', claim, '--plan MHNON25STD --note Levy');
      expect(await family(office, claim)).toEqual(['payable 90.00', 'reversal STREJ -90.00', 'payable 80.00']);
      expect(await claims('mismatches')).toEqual([]);
    },
  );
});
