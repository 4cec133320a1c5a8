import { DatabaseService } from '#database';
import { cycle, paid } from '../payments/support';
import { CHILD, claimsOf, ENDED, family, LOCAL, MEDICAID, send, sendOne, told } from '../support/claims';
import { giveSpan, refusal, story } from './story';

const worklist = async (office, name) => (await office.run('claims', 'worklist', name)).map((item) => item.claimNumber);

describe('Part I of the correction procedure: before the claim is finalized', () => {
  story(
    '1. The board holds a claim, sends the form within a week, and the weekly run passes it by',
    async (office, claims) => {
      const claim = await sendOne(office);
      expect(await refusal(claims('hold', claim, '--reason NONUN'))).toBe('WRONG_REASON');
      expect(await refusal(claims('hold', claim, '--reason MCDPS'))).toBe('WRONG_REASON');
      for (const reason of ['MCDUN', 'MCDBA', 'MCDMO']) await claims('hold', claim, '--reason', reason);
      expect(await refusal(claims('hold', claim, '--reason MCDPR'))).toBe('TOO_MANY_HOLDS');
      expect(paid(await cycle(office, '2026-11-09'))).toEqual([]);

      expect(await worklist(office.on('2026-11-09'), 'needsNotice')).toEqual([]);
      expect(await worklist(office.on('2026-11-10'), 'needsNotice')).toEqual([claim]);
      await claims('notify', claim);
      expect(await worklist(office, 'needsNotice')).toEqual([]);
      expect(await worklist(office.on('2027-01-01'), 'longHold')).toEqual([]);
      expect(await worklist(office.on('2027-01-02'), 'longHold')).toEqual([claim]);
      expect(await family(office, claim)).toEqual(['held MCDUN MCDBA MCDMO 90.00']);
    },
  );

  story(
    '2a. A duplicate is left to finalize; as a straggler, its units go to the original, once',
    async (office, claims) => {
      const original = await sendOne(office, { id: 'L1' });
      const straggler = await sendOne(office.on('2026-11-03'), { id: 'L2', units: 2, billed: 50 });
      expect(await refusal(claims('correct', straggler, '--reason MCDUN --units 1'))).toBe('DENIED_CLAIM');
      expect(await refusal(claims('fold', original))).toBe('NOT_A_STRAGGLER');
      await claims('fold', straggler);
      expect(await refusal(claims('fold', straggler))).toBe('ALREADY_FOLDED');

      const sentAgain = await sendOne(office.on('2026-11-04'), { id: 'L2', units: 2, billed: 50 });
      expect(await refusal(claims('fold', sentAgain))).toBe('NOT_A_STRAGGLER');
      expect(await claimsOf(office)).toMatchObject([
        { units: '6', billed: '150.00', net: '135.00', adjustmentReason: 'MCDUN' },
        { notCoveredReason: 'DUPLC' },
        { notCoveredReason: 'DUPLC' },
      ]);
    },
  );

  story(
    '2b. A wrong value is corrected in place, which lifts the holds and records the reason',
    async (office, claims) => {
      const claim = await sendOne(office);
      await claims('hold', claim, '--reason MCDUN');
      office.on('2026-11-04');
      expect(await refusal(claims('correct', claim, '--reason MCDBA --units 3'))).toBe('WRONG_REASON');
      expect(await refusal(claims('correct', claim, '--reason MCDPS --place 12'))).toBe('PLACE_NOT_MATERIAL');
      expect(await refusal(claims('correct', claim, '--reason MCDUN --units 0'))).toBe('INVALID');
      for (const [correction, net] of [
        ['MCDUN --units 3', '67.50'],
        ['MCDBA --billed 60', '60.00'],
        ['MCDTP --other-carrier 10', '50.00'],
        ['MCDMO --modifiers HQ', '19.61'], // 3 × 9.87 - 10.00
        ['MCDPR --procedure H0036', '50.00'],
        ['MCDPR --procedure H0004', '19.61'],
        ['MCDPS --place 51', '50.00'], // now local funds: 3 × 20.00 - 10.00
      ]) {
        await claims('correct', claim, '--reason', correction);
        expect(await claimsOf(office)).toMatchObject([
          { processing: 'U', net, adjustmentReason: correction.slice(0, 5) },
        ]);
      }
    },
  );

  story(
    '2c. A wrong client or date is denied, and entered again as a new claim, never a split',
    async (office, claims) => {
      const [wrongClient, wrongDate] = await send(office, { id: 'L1' }, { id: 'L2', date: '2026-10-06' });
      office.on('2026-11-03');
      expect(await refusal(claims('reenter', wrongClient.claimNumber, `--reason MCDWD --uci ${CHILD}`))).toBe(
        'WRONG_REASON',
      );
      await claims('reenter', wrongClient.claimNumber, `--reason MCDWC --uci ${CHILD}`);
      expect(await refusal(claims('reenter', wrongClient.claimNumber, `--reason MCDWC --uci ${LOCAL}`))).toBe(
        'ALREADY_REVERSED',
      );
      await claims('deny', wrongDate.claimNumber, '--reason MCDWD');

      const rows = await claimsOf(office);
      expect(rows.map(told)).toEqual(['denied MCDWC', 'denied MCDWD', 'payable 90.00']);
      expect(rows).toMatchObject([
        { notCovered: '90.00' },
        {},
        { uci: CHILD, claimNumber: expect.stringMatching(/0$/) },
      ]);
      expect((await claims('show', rows[2].claimNumber)).family.map((row) => row.uci)).toEqual([MEDICAID, CHILD]);
    },
  );

  story(
    '2d. The provider confirms the claim: it is released with no adjustment reason, and not held again',
    async (office, claims) => {
      const claim = await sendOne(office, { born: '19080314' });
      expect(await family(office, claim)).toEqual(['held MCDWC 90.00']);
      await claims('notify', claim);
      await office.on('2026-11-12').run('forms', 'answer', claim, '--correct', '--statement', 'Chart on file');
      expect(await refusal(office.on('2026-12-10') && claims('deny', claim, '--reason NPR30'))).toBe(
        'NOTICE_PERIOD_OPEN',
      );
      await claims('release', claim);
      await claims('refresh', claim);
      expect(await claimsOf(office)).toMatchObject([{ processing: 'U', holdReasons: [], adjustmentReason: null }]);
      const { history } = await claims('show', claim);
      expect(history.map(({ date, action }) => `${date} ${action}`)).toEqual([
        '2026-11-02 receive',
        '2026-11-02 notify',
        '2026-11-12 annotate',
        '2026-12-10 release',
      ]);
      expect(history[2].summary).toContain('Chart on file');
    },
  );

  story('2e. A claim over 365 days old is denied, by the rules or by staff', async (office, claims) => {
    const rows = await send(office, { date: '2025-11-01' }, { date: '2025-11-01', uci: LOCAL }, { date: '2025-11-02' });
    expect(rows.map(told)).toEqual(['denied MCDYO', 'denied NONYO', 'payable 90.00']);
    expect(await refusal(claims('hold', rows[2].claimNumber, '--reason MCDYO'))).toBe('WRONG_REASON');
    await claims('deny', rows[2].claimNumber, '--reason MCDYO');
    await claims('refresh', rows[2].claimNumber);
    expect(await family(office, rows[2].claimNumber)).toEqual(['denied MCDYO']);
  });

  story(
    "2f. A denial is mended by the board, or sent again; the board's own error needs only a refresh",
    async (office, claims) => {
      const rows = await send(
        office,
        { diagnosis: '2989' },
        { uci: LOCAL, service: 'H0004' },
        { uci: LOCAL, service: 'H0036:HE' },
      );
      office.on('2026-11-03');
      await claims('correct', rows[0].claimNumber, '--reason MCDDX --diagnosis F32.9');
      await send(office, { uci: LOCAL });
      await office.load('rates', 'contract,procedure,from,rate', 'N45,H0036,2026-01-01,10.00');
      await claims('refresh', rows[2].claimNumber);
      expect((await claimsOf(office)).map(told)).toEqual([
        'payable 90.00',
        'denied BADMO',
        'payable 40.00',
        'payable 80.00',
      ]);
    },
  );

  story('2g. With no answer, the claim is denied on day 31 after the notice and no sooner', async (office, claims) => {
    const claim = await sendOne(office);
    await claims('hold', claim, '--reason MCDUN');
    expect(await refusal(claims('deny', claim, '--reason NPR30'))).toBe('NOTICE_PERIOD_OPEN');
    await office.on('2026-11-05').run('claims', 'notify', claim);
    await office.on('2026-11-20').run('claims', 'notify', claim);
    expect(await worklist(office.on('2026-12-05'), 'noticeOverdue')).toEqual([]);
    expect(await refusal(claims('deny', claim, '--reason NPR30'))).toBe('NOTICE_PERIOD_OPEN');
    expect(await worklist(office.on('2026-12-06'), 'noticeOverdue')).toEqual([claim]);
    await claims('deny', claim, '--reason NPR30');
    expect(await claimsOf(office)).toMatchObject([{ processing: 'U', notCoveredReason: 'NPR30', notCovered: '90.00' }]);
    expect(await worklist(office, 'noticeOverdue')).toEqual([]);
  });

  story(
    "2h. A refresh pays an MBRIN claim that now has a plan; one that has none stays the receiving board's",
    async (office, claims) => {
      const rows = await send(office, { uci: ENDED, date: '2026-10-05' }, { uci: ENDED, date: '2026-10-20' });
      await giveSpan(office.on('2026-11-04'), ENDED, 'MHMCD25STD', '2026-10-01', '2026-10-10');
      await claims('refresh', ...rows.map((row) => row.claimNumber));
      expect(await claims('show', rows[0].claimNumber)).toMatchObject({
        net: '90.00',
        plan: 'MHMCD25STD',
        securityCode: 'A',
      });
      expect(await claims('show', rows[1].claimNumber)).toMatchObject({ notCoveredReason: 'MBRIN', company: 'ALDRB' });
    },
  );

  story('2i. Each kind of mismatch is listed with its remedy', async (office, claims) => {
    const rows = await send(
      office,
      { date: '2026-10-01' },
      { date: '2026-10-02' },
      { date: '2026-10-03' },
      { uci: LOCAL },
      { uci: CHILD },
    );
    const [code, company, plan, retroactive, meant] = rows.map((row) => row.claimNumber);
    // The first three can arise only from a change of plan or board data, or from converted history.
    const spoil = (claim, change) =>
      office.get(DatabaseService).execute(`UPDATE claims SET ${change} WHERE claim_number = $1`, [claim]);
    await spoil(code, `security_code = 'Z'`);
    await spoil(company, `company = 'BRCHB'`);
    await spoil(plan, `plan = 'MHMCD48STD'`);
    await giveSpan(office, LOCAL, 'MHMCD25STD', '2026-10-01');
    await giveSpan(office, CHILD, 'MHNON25STD', '2026-10-01');
    expect((await claims('mismatches')).map(({ kind, remedy }) => `${kind} ${remedy}`)).toEqual([
      'securityCode setSecurityCode',
      'company refresh',
      'plan refresh',
      'eligibility refreshOrMark',
      'eligibility refreshOrMark',
    ]);

    await claims('set-security-code', code);
    await claims('refresh', company, plan, retroactive);
    expect(await refusal(claims('mark-intentional', meant))).toBe('INVALID');
    await claims('mark-intentional', meant, '--note Agreed');
    expect(await claims('mismatches')).toEqual([]);
    expect((await claimsOf(office)).map((claim) => claim.plan)).toEqual(Array(5).fill('MHMCD25STD'));
  });
});
