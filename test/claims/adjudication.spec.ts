import { CHILD, DEDUCTIBLE, ENDED, LOCAL, MEDICAID, NEIGHBOR, PSEUDO, send, SLIDING, told } from '../support/claims';
import { Office } from '../support/office';

describe('adjudication', () => {
  let office;
  const outcomes = async (...submissions) => (await send(office, ...submissions)).map(told);
  const explained = async (claim) => (await office.run('claims', 'show', claim.claimNumber)).explanation;

  beforeEach(async () => (office = await Office.withReference()));
  afterEach(() => office.close());

  test('a date before, between or after the spans has its own code on the 835', async () => {
    await office.load('eligibility', 'uci,plan,from,to', `${ENDED},MHNON25STD,2026-10-10,2026-10-20`);
    const claims = await send(
      office,
      { uci: CHILD, date: '2025-12-31' },
      { uci: ENDED, date: '2026-10-09' },
      { uci: ENDED, date: '2026-10-21' },
    );
    const codes = await Promise.all(claims.map(async (claim) => (await explained(claim)).steps[1].code));
    expect(codes).toEqual(['CO-26', 'CO-200', 'CO-27']);
  });

  test('every finding is recorded, and the first is the reason', async () => {
    const [claim] = await send(office, { uci: ENDED, service: 'H0004:ZZ', diagnosis: '2989' });
    expect(told(claim)).toBe('denied MBRIN');
    expect((await explained(claim)).rules.map((rule) => rule.reason)).toEqual(['MBRIN', 'BADMO', 'BADDX']);
  });

  test('a duplicate has the same set of modifiers, in any order, and a denied claim is never one', async () => {
    expect(
      await outcomes(
        { service: 'H0004:HE:GT', diagnosis: '2989' },
        { service: 'H0004:HE:GT' },
        { service: 'H0004:GT:HE' },
        { service: 'H0004:HE' },
      ),
    ).toEqual(['denied BADDX', 'payable 90.00', 'denied DUPLC', 'payable 90.00']);
  });

  test("a pseudo member's line is a duplicate only when an earlier file brought it", async () => {
    const line = { uci: PSEUDO, id: 'L1', born: '19991231' };
    expect(await outcomes(line, line)).toEqual(['payable 80.00', 'payable 80.00']);
    expect(await outcomes(line, { ...line, id: 'L2' }, { ...line, units: 2 })).toEqual([
      'denied DUPLC',
      'payable 80.00',
      'held NONDU 40.00',
    ]);
  });

  test('a line that the rules denied can be sent again, and one that staff denied cannot', async () => {
    const [unpriced, wrong] = [{ id: 'L1', uci: LOCAL, service: 'H0036:HE' }, { id: 'L2' }];
    const [, claim] = await send(office, unpriced, wrong);
    await office.run('claims', 'deny', claim.claimNumber, '--reason', 'MCDWC');
    await office.load('rates', 'contract,procedure,from,rate', 'N45,H0036,2026-01-01,10.00');
    expect(await outcomes(unpriced, wrong)).toEqual(['payable 40.00', 'denied DUPLC']);
  });

  test("a yearly limit counts across files, by funding, and starts again on the board's year", async () => {
    await office.load('limits', 'procedure,period,units,funding', 'H0004,year,10,MCD');
    expect(await outcomes({ date: '2026-06-30' }, { date: '2026-07-01' }, { date: '2026-07-02', place: '99' })).toEqual(
      ['payable 90.00', 'payable 90.00', 'payable 80.00'],
    );
    // Of the third line's 4 units, 2 are left.
    expect(await outcomes({ date: '2026-08-01' }, { date: '2026-09-01' }, { date: '2026-10-01' })).toEqual([
      'payable 90.00',
      'payable LIMYR 45.00',
      'denied LIMYR',
    ]);
  });

  test('of two limits, the tighter gives the reason', async () => {
    await office.load('limits', 'procedure,period,units', 'H0004,day,3', 'H0004,year,4');
    expect(await outcomes({ date: '2026-10-05' }, { date: '2026-10-06' })).toEqual([
      'payable LIMDY 67.50',
      'payable LIMYR 22.50',
    ]);
  });

  test('each step takes at most what the one before left', async () => {
    await office.load('eligibility', 'uci,plan,from,sliding_fee_percent', `${DEDUCTIBLE},MHNON25DED,2026-07-01,50`);
    await office.load(
      'contracts',
      'contract,upi,board,funding,from,withhold_percent',
      'N45,10045,25B,NON,2025-07-01,10',
    );
    const [first, second] = await send(office, { uci: DEDUCTIBLE, otherPaid: 10 }, { uci: SLIDING, otherPaid: 95 });
    // 80.00 - 10.00 - 50.00 leaves 20.00; the copay is 5.00 and half of that; 10% of the last 5.00 is withheld.
    expect(first).toMatchObject({
      otherCarrier: '10.00',
      deductible: '50.00',
      copay: '15.00',
      withhold: '0.50',
      net: '4.50',
    });
    expect(second).toMatchObject({ status: 'payable', otherCarrier: '80.00', copay: '0.00', net: '0.00' });
  });

  test("the board's own contract comes before a statewide one, and the panel's before any", async () => {
    await office.load(
      'contracts',
      'contract,upi,board,panel,funding,from',
      'B45,10045,25B,,MCD,2026-01-01',
      'P45,10045,25B,KID,MCD,2026-01-01',
    );
    await office.load('rates', 'contract,procedure,from,rate', 'B45,H0004,2026-01-01,10', 'P45,H0004,2026-01-01,5');
    await office.load('eligibility', 'uci,plan,from,panel', `${CHILD},MHMCD25STD,2026-01-01,KID`);
    expect(await outcomes({ uci: MEDICAID, date: '2025-12-31' }, { uci: MEDICAID }, { uci: CHILD })).toEqual([
      'payable 90.00',
      'payable 40.00',
      'payable 20.00',
    ]);
  });

  test('with no contract, a local member is NOCON and a neighbor OOCTY, in a crisis too', async () => {
    await office.load('contracts', 'contract,upi,board,funding,from,to', 'N45,10045,25B,NON,2025-07-01,2026-09-30');
    expect(await outcomes({ uci: LOCAL }, { uci: NEIGHBOR, service: 'S9484:HE', units: 1 })).toEqual([
      'denied NOCON',
      'denied OOCTY',
    ]);
  });

  test('minutes become tenths of an hour, or whole units, rounded half up', async () => {
    const minutes = (service, units, day) => ({ service, units, measure: 'MJ', date: `2026-10-0${day}` });
    const claims = await send(
      office,
      minutes('H0031:HE', 93, 1),
      minutes('H0031:HE', 92, 2),
      minutes('H0004:HE', 37, 3),
      minutes('H0004:HE', 8, 4),
    );
    expect(claims.map((claim) => claim.units)).toEqual(['1.6', '1.5', '2', '1']);
  });

  test("one board's authorization does not pay another board's claim", async () => {
    await office.load(
      'procedures',
      'procedure,description,system,modifiers,medicaid_modifiers,authorization_required',
      'H0004,Counseling,MH,HE,HE,yes',
    );
    await office.load(
      'authorizations',
      'uci,upi,procedure,from,to,units',
      `${MEDICAID},10045,H0004,2026-10-01,2026-10-31,20`,
    );
    await office.load('eligibility', 'uci,plan,from', `${MEDICAID},MHMCD48STD,2026-10-10`);
    expect(await outcomes({ date: '2026-10-09' }, { date: '2026-10-10' })).toEqual(['payable 90.00', 'denied NOAUT']);
  });

  test("a rule's hold joins staff's, up to three in all", async () => {
    const numbers = (await send(office, { date: '2026-10-05' }, { date: '2026-10-06' })).map((row) => row.claimNumber);
    for (const reason of ['MCDUN', 'MCDBA']) await office.run('claims', 'hold', ...numbers, '--reason', reason);
    await office.run('claims', 'hold', numbers[1], '--reason', 'MCDMO');
    await office.load('members', 'uci,last_name,first_name,birth_date,sex', `${MEDICAID},SAMPLE,MEDICAID,1981-03-14,F`);
    await office.run('claims', 'refresh', ...numbers);
    expect((await office.run('claims', 'list')).map(told)).toEqual([
      'held MCDUN MCDBA MCDWC 90.00',
      'held MCDUN MCDBA MCDMO 90.00',
    ]);
  });

  test('a warning changes nothing', async () => {
    const [claim] = await send(office, { firstName: 'OTHER', units: 21, billed: 500 });
    expect(told(claim)).toBe('payable 472.50');
    const warnings = (await explained(claim)).rules.filter((rule) => rule.effect === 'warn');
    expect(warnings.map((rule) => rule.rule)).toEqual(['name', 'many-quarter-hours', 'large-amount']);
  });

  test('a critical error rejects its whole submission, and no other', async () => {
    const good = { date: '2026-10-01' };
    const faults = [
      { date: '2026-11-03' },
      { date: '2026-10-05 2026-10-06' },
      { units: 0 },
      { units: 7, measure: 'MJ' },
      { service: 'S0201:HE', units: 180, measure: 'MJ' },
      { billed: -5 },
    ];
    const claims = await send(office, ...faults.map((fault) => ({ lines: [good, fault] })), { date: '2026-11-02' });
    expect(claims.map((claim) => claim.serviceDate)).toEqual(['2026-11-02']);
  });

  test('a claim entered by hand meets the same rules, and the same history', async () => {
    const examiner = await office.as('claims', { board: '25B' });
    const line = { serviceDate: '2026-10-05', procedure: 'h0004', modifiers: ['HE'], units: '4', billed: '100.00' };
    const claim = {
      upi: '0010045',
      uci: MEDICAID,
      patientControlNumber: 'PAPER1',
      place: '11',
      diagnoses: ['F32.9'],
      lines: [line],
    };
    const enter = async (body, status = 201) => (await examiner.post('/v1/claims').send(body).expect(status)).body;
    expect((await enter({ ...claim, preview: true })).claims.map(told)).toEqual(['payable 90.00']);
    expect((await enter(claim)).claims.map(told)).toEqual(['payable 90.00']);
    expect(await outcomes({})).toEqual(['denied DUPLC']);
    expect(await enter({ ...claim, uci: '1' }, 400)).toMatchObject({ code: 'UNKNOWN_MEMBER' });
    expect(await enter({ ...claim, lines: [{ ...line, billed: '1.005' }] }, 400)).toMatchObject({ code: 'INVALID' });
    expect(await enter({ ...claim, uci: NEIGHBOR })).toMatchObject({
      claims: [],
      elsewhere: [expect.stringMatching(/0$/)],
    });
  });
});
