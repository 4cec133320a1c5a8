import { MemberService } from '#membership';
import { Office } from '../support/office';
import { edited } from '../support/x12-files';
import { asTest, ENROLLMENT, segments, submit, upload, withTail } from './support';

const fileOf = (...records) => withTail(ENROLLMENT, 'INS', records.join('~'));
const record = (type, uci, rest, name = 'CASE*PAT') =>
  `INS*Y*18*${type}**A~REF*0F*${uci}~NM1*IL*1*${name}${rest && `~${rest}`}`;
const hd = (type, plan, from, to = '') =>
  [`HD*${type}**HLT*${plan}`, from && `DTP*348*D8*${from}`, to && `DTP*349*D8*${to}`].filter(Boolean).join('~');
const [NON, MCD] = ['MHNON25STD', 'MHMCD25STD'];

describe('an 834', () => {
  let office;
  let serial = 700;
  const member = (uci) => office.get(MemberService).show(office.actor, uci);
  const spans = async (uci) =>
    (await member(uci)).spans.map((span) => `${span.plan} ${span.from} ${span.to} ${span.slidingFeePercent}`);
  /** A new member, with NON from 2026-01-01 at a sliding fee of 25%. */
  const enrolled = async () => {
    const uci = String(++serial);
    await office
      .get(MemberService)
      .enroll(
        office.actor,
        { uci, lastName: 'Cáse', firstName: 'Pat', birthDate: '1990-01-01', sex: 'F' },
        { notDuplicate: true },
      );
    await office
      .get(MemberService)
      .cover(office.actor, uci, { plan: NON, from: '2026-01-01', slidingFeePercent: '25' });
    return uci;
  };
  beforeAll(async () => (office = await Office.withExampleWeek()));
  afterAll(() => office.close());

  it('in test mode changes nothing', async () => {
    expect((await submit(office, asTest(ENROLLMENT))).summary.accepted.submissions).toBe(3);
    await expect(member('4100009')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  it('is taken only from those who may write members, within their board', async () => {
    for (const sender of [await office.as('claims'), await office.as('provider', { upi: '10045' })]) {
      expect((await upload(sender, ENROLLMENT)).body.summary.accepted.submissions).toBe(0);
    }
    const foreign = fileOf(
      record('024', '4100006', hd('024', '', '', '20261031')),
      record('021', '61', `DMG*D8*19900101*F~${hd('021', 'MHNON48STD', '20260101')}`),
      record('021', '62', `DMG*D8*19900202*F~${hd('021', NON, '20260101')}`),
    );
    const { problems } = (await upload(await office.as('membership', { board: '25B' }), foreign)).body;
    expect(problems.filter(({ level }) => level === 'submission').map((each) => each.patientControlNumber)).toEqual([
      '4100006',
      '61',
    ]);
    expect([await spans('4100006'), await spans('62')]).toEqual([
      ['MHNON48STD 2025-07-01 null 0'],
      [`${NON} 2026-01-01 null 0`],
    ]);
    await expect(member('61')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  it('adds, reinstates and terminates, and points out the claims to reprocess', async () => {
    const { exit, texts, problems } = await submit(office, ENROLLMENT);
    expect([exit, Object.keys(texts), segments(texts[999], 'IK5')]).toEqual([0, ['999'], ['IK5*A']]);
    expect(await member('4100009')).toMatchObject({
      firstName: 'NEWCOMER',
      birthDate: '1990-09-09',
      zip: '43215',
      spans: [{ plan: MCD, from: '2026-11-01', to: null, medicaidId: '910000000009' }],
    });
    expect((await member('4100005')).spans[1]).toMatchObject({
      from: '2026-10-01',
      to: null,
      medicaidId: '910000000005',
    });
    expect(await spans('4100007')).toEqual([`${NON} 2025-07-01 2026-10-31 0`]);
    expect(problems.filter(({ code }) => code === 'CLAIMS_AFFECTED').map((each) => each.patientControlNumber)).toEqual([
      '4100005',
    ]);
    expect(JSON.stringify(await office.run('reprocess', '--uci', '4100005'))).toContain('"90.00"');
  });

  it('sent again changes nothing, and undoes nothing that staff did since', async () => {
    await office.load('eligibility', 'uci,plan,from', `4100007,${NON},2025-07-01`);
    const before = await Promise.all(['4100005', '4100007', '4100009'].map(member));
    await submit(office, ENROLLMENT);
    expect(await Promise.all(['4100005', '4100007', '4100009'].map(member))).toEqual(before);
  });

  it.each([
    ['a restated span keeps its sliding fee', '001', hd('001', NON, '20260101'), [`${NON} 2026-01-01 null 25`]],
    [
      'the last day there is means no end',
      '001',
      hd('001', NON, '20260101', '99991231'),
      [`${NON} 2026-01-01 null 25`],
    ],
    [
      'a change with an end ends it',
      '001',
      hd('001', NON, '20260301', '20260630'),
      [`${NON} 2026-01-01 2026-06-30 25`],
    ],
    [
      'a change of plan',
      '001',
      hd('001', MCD, '20260701'),
      [`${NON} 2026-01-01 2026-06-30 25`, `${MCD} 2026-07-01 null 25`],
    ],
    [
      'another plan for a while leaves the rest',
      '021',
      hd('021', MCD, '20260101', '20260131'),
      [`${MCD} 2026-01-01 2026-01-31 25`, `${NON} 2026-02-01 null 25`],
    ],
    ['an earlier plan takes its place', '021', hd('021', MCD, '20250101'), [`${MCD} 2025-01-01 null 25`]],
    [
      'a termination of another plan ends nothing',
      '024',
      hd('024', MCD, '', '20260630'),
      [`${NON} 2026-01-01 null 25`],
    ],
    ['a termination before its start removes it', '024', hd('024', NON, '20260101', '20251231'), []],
    ['a deletion removes those days', '001', hd('002', NON, '20260101', '20260131'), [`${NON} 2026-02-01 null 25`]],
    ['an audit record only compares', '030', hd('030', MCD, '20260701'), [`${NON} 2026-01-01 null 25`]],
  ])('%s', async (_, type, coverage, expected) => {
    const uci = await enrolled();
    expect((await submit(office, fileOf(record(type, uci, coverage)))).summary.rejected.submissions).toBe(0);
    expect(await spans(uci)).toEqual(expected);
    expect((await member(uci)).lastName).toBe('Cáse');
  });

  it("does not name another board's plan on the receiving board's report", async () => {
    const { problems } = await submit(
      office,
      fileOf(record('030', '4100006', hd('030', NON, '20260101'), 'SAMPLE*NEIGHBOR')),
    );
    expect(problems.find(({ code }) => code === 'DIFFERS').message).toContain(
      `${NON} in the file and another plan on record`,
    );
  });

  it.each([
    ['older than', '65', '20261101', ['OVERTAKEN'], null],
    ['as old as', '66', '20261102', ['OVERTAKEN'], null],
    ['newer than', '67', '20261103', [], '2026-03-31'],
  ])('sent again, with a rejected record %s one applied since', async (_, uci, created, codes, to) => {
    const ends = fileOf(record('024', uci, hd('024', NON, '', '20260331'))).replace('1*20261102', `1*${created}`);
    expect((await submit(office, ends)).summary.rejected.submissions).toBe(1);
    await submit(office, fileOf(record('021', uci, `DMG*D8*19${uci}0303*M~${hd('021', NON, '20260101')}`)));
    const { problems } = await submit(office, ends);
    expect(problems.filter(({ level }) => level === 'submission').map(({ code }) => code)).toEqual(codes);
    expect(await spans(uci)).toEqual([`${NON} 2026-01-01 ${to} 0`]);
  });

  it('corrects a first name and birth date at once, except under a UCI that we assigned', async () => {
    const person = { lastName: 'GIVEN', firstName: 'LEE', birthDate: '1971-01-01', sex: 'F' };
    const { uci: assigned } = await office.get(MemberService).enroll(office.actor, person, { notDuplicate: true });
    const numbered = await enrolled();
    const corrected = (uci) => record('001', uci, 'DMG*D8*19500505*F', 'CASE*SAM').replace('NM1*IL', 'NM1*74');
    const { problems } = await submit(office, fileOf(corrected(assigned), corrected(numbered)));
    expect(problems.filter(({ level }) => level === 'submission')).toMatchObject([
      { patientControlNumber: assigned, message: expect.stringContaining('one at a time') },
    ]);
    expect([(await member(assigned)).firstName, (await member(numbered)).firstName]).toEqual(['LEE', 'SAM']);
  });

  it('takes a Medicaid id that comes with no coverage', async () => {
    const uci = await enrolled();
    await submit(office, fileOf(record('001', uci, hd('021', MCD, '20260701'))));
    await submit(office, fileOf(record('001', `${uci}~REF*23*910000000077`, '')));
    expect((await member(uci)).spans.map(({ medicaidId }) => medicaidId)).toEqual([null, '910000000077']);
  });

  it.each([
    ['another plan', hd('024', MCD, '', '20260630'), true],
    ['a day long before the coverage', hd('024', NON, '', '20250630'), true],
    ['the plan', hd('024', NON, '', '20260630'), false],
  ])('tells whether a termination for %s left the member covered', async (_, coverage, warned) => {
    const { problems } = await submit(office, fileOf(record('024', await enrolled(), coverage)));
    expect(problems.some(({ code }) => code === 'STILL_COVERED')).toBe(warned);
  });

  it("takes a member's records in file order", async () => {
    const ends = 'INS*Y*18*024**A~REF*0F*063~DTP*357*D8*20260331~NM1*IL*1*CASE*PAT';
    const moves = record('001', '63', `N3*1 NEW ST~N4*DAYTON*OH*45402~${hd('025', NON, '20260601')}`, 'WED*PAT');
    await submit(office, fileOf(record('021', '63', `DMG*D8*19630303*M~${hd('021', NON, '20260101')}`), ends, moves));
    expect(await spans('63')).toEqual([`${NON} 2026-01-01 2026-03-31 0`, `${NON} 2026-06-01 null 0`]);
    expect(await member('63')).toMatchObject({ lastName: 'WED', birthDate: '1963-03-03', sex: 'M', city: 'DAYTON' });
  });

  it.each([
    ['an unknown plan', (uci) => record('001', uci, hd('021', 'NONE', '20260701'), 'WED*PAT'), /HD04 names no plan/],
    ['no first day', (uci) => record('001', uci, hd('021', MCD, ''), 'WED*PAT'), /DTP\*348/],
    ['no last day', (uci) => record('024', uci, ''), /DTP\*349/],
    ['a bad ZIP code', (uci) => record('001', uci, `N4*DAYTON*OH*ABCDE~${hd('021', MCD, '20260701')}`), /zip/],
    [
      'another person',
      (uci) => record('021', uci, 'DMG*D8*19500505*M', 'ELSE*SAM'),
      /another first name and birth date/,
    ],
    ['a dependent', (uci) => record('021', uci, '', 'CASE*KID').replace('Y*18', 'N*19'), /dependent/],
    ['a newcomer with no birth date', () => record('021', '64', hd('021', MCD, '20260701')), /birth_date/],
  ])('rejects the whole record for %s', async (_, recordOf, message) => {
    const uci = await enrolled();
    const before = await member(uci);
    const { problems } = await submit(office, fileOf(recordOf(uci)));
    expect(problems.find(({ level }) => level === 'submission').message).toMatch(message);
    expect(await member(uci)).toEqual(before);
  });

  it.each([
    ['4', '1979-12-12'],
    ['RX', '1979-12-13'],
  ])('as a full file (%s) reports each difference and ends no one', async (action, birthDate) => {
    const listed = record(
      '030',
      '4100008',
      `DMG*D8*19791213*M~${hd('030', 'MHMCD48STD', '20250601')}`,
      'SAMPLE*VISITOR',
    );
    const { problems } = await submit(office, edited(fileOf(listed), [/25B/g, '48B'], ['****2~', `****${action}~`]));
    const reported = problems.filter(({ code }) => ['DIFFERS', 'LEFT_OUT'].includes(code));
    expect(reported.map(({ patientControlNumber, message }) => [patientControlNumber, message.split('.')[0]])).toEqual([
      ['4100008', 'Member 4100008 differs in birth date'],
      ['4100008', 'Member 4100008 has MHMCD48STD in the file and no plan on record from 2025-06-01 to 2025-06-30'],
      ['4100006', 'Member 4100006 is covered on 2026-11-02 and is not in this full file'],
    ]);
    expect((await member('4100008')).birthDate).toBe(birthDate);
    expect(await spans('4100006')).toEqual(['MHNON48STD 2025-07-01 null 0']);
  });
});
