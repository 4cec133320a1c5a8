import { gzipSync } from 'node:zlib';
import { faultsOfItsOwn } from '#claims';
import { zip } from '../support/workbook';
import { COUNSELING, edited, inspected, readClaims, RECOVERY, withBody, withSets } from '../support/x12-files';

const change = (from, to) => edited(COUNSELING, [from, to]);
const faultsOf = ({ problems }) => problems.filter(({ level }) => level !== 'warning');
const rejected = async (content) =>
  (await readClaims(content))
    .filter((read) => faultsOf(read).length > 0)
    .map((read) => read.submission.patientControlNumber);
const line = (number) => `LX*${number}~\nSV1*HC:H0004:HE*1*UN*1***1~\nDTP*472*D8*20261005~\n`;
const withLines = (count) =>
  change(/(?<=CLM\*A02.*\n.*\n)LX[^]*?(?=HL)/, Array.from({ length: count }, (_, at) => line(at + 1)).join(''));

describe('a fault of the interchange', () => {
  it.each([
    ['no ISA', COUNSELING.replace(/^.*\n/, ''), /ISA segment .* missing/],
    ['an ISA short of elements', COUNSELING.replace('*261102*0900*^', ''), /ISA segment .* cannot be read/],
    ['no IEA', COUNSELING.replace(/IEA.*/, ''), /no IEA/],
    ['a file cut short', COUNSELING.slice(0, 3000), /cut short/],
    ['a file cut inside the IEA', COUNSELING.slice(0, -3), /ISA13 is "000000001" and IEA02 is "00000000"/],
    ['a file cut inside the ISA', COUNSELING.slice(0, 60), /ISA is missing, damaged or cut short/],
    ['a second interchange with no ISA', COUNSELING + RECOVERY.replace(/^.*\n/, ''), /outside any interchange/],
    ['group control numbers that differ', change('GE*1*1', 'GE*1*2'), /GS06 is "1" and GE02 is "2"/],
    ['a wrong count of sets', change('GE*1*1', 'GE*2*1'), /"2" transaction sets, but the group has 1/],
    ['a wrong count of groups', change('IEA*1', 'IEA*3'), /"3" groups, but the interchange has 1/],
    ['no GE', change(/GE\*.*\n/, ''), /no GE/],
    ['no GS', change(/GS\*.*\n/, ''), /a GS is missing/],
    ['no ST', change(/ST\*837.*\n/, ''), /an ST is missing/],
    ['neither test nor production', change('*0*P*:', '*0*X*:'), /ISA15/],
  ])('is %s', async (_, content, message) => {
    const inspection = await inspected(content);
    expect(inspection.accepted).toBe(false);
    expect(inspection.problems).toContainEqual(
      expect.objectContaining({ level: 'interchange', message: expect.stringMatching(message) }),
    );
  });

  it('leaves the next interchange standing, even when the cut is inside a segment', async () => {
    const content = COUNSELING.slice(0, COUNSELING.indexOf('*350')) + RECOVERY.replaceAll('*', '|');
    const inspection = await inspected(content);
    expect(inspection).toMatchObject({ submissions: 4, lines: 5, billed: '380.00' });
    expect(faultsOf(inspection).map(({ segment }) => segment)).toEqual([19]);
  });
});

describe('a fault of the set', () => {
  it.each([
    ['a wrong SE01', COUNSELING.replace('SE*303', 'SE*300'), 305, /has 300 segments, but it has 303/],
    ['control numbers that differ', change('SE*303*0001', 'SE*303*0002'), 305, /ST02 is "0001" and SE02 is "0002"/],
    ['no SE', change(/SE\*303.*\n/, ''), 305, /no SE/],
    ['an HL with the wrong parent', change('HL*3*1*', 'HL*3*2*'), 34, /HL02 names "2"/],
    ['an HL number used twice', change('HL*3*1*', 'HL*2*1*'), 34, /HL01 is "2" where 3/],
    ['an HL of an unknown kind', change('HL*3*1*22', 'HL*3*1*99'), 34, /HL tree/],
    ["a subscriber's HL left out", change(/HL\*3\*1.*\n/, ''), 34, /HL tree is broken: the SBR at segment 34/],
    ['no BHT', change(/BHT.*\n/, ''), 4, /BHT.* is missing/],
    ['an impossible date in the header', change('B1S1*20261102', 'B1S1*20261302'), 4, /BHT04/],
    ['no billing provider', change(/NM1\*85[^]*?(?=HL)/, ''), 9, /loop 2010AA.* is missing/],
    ['no subscriber name', change(/NM1\*IL[^]*?(?=NM1)/, ''), 16, /loop 2010BA.* is missing/],
    ['two subscriber names', change(/NM1\*IL.*\n/, '$&$&'), 16, /more than once/],
    ['a misplaced segment', change('N3*45', 'DMG*D8*19800314~\nN3*45'), 10, /DMG does not belong/],
    ['segments out of order', change(/(N3\*45.*\n)(N4.*\n)/, '$2$1'), 10, /N3 is missing/],
    ['an unsupported version', change(/X222A1/g, 'X224A2'), 3, /"005010X224A2" \(dental claims\)/],
    ['GS08 against ST03', change('X222A1', 'X223A2'), 3, /GS08 .* but ST03/],
    ['a remittance', change('ST*837', 'ST*835'), 3, /This is an 835 remittance advice/],
  ])('is %s', async (_, content, segment, message) => {
    const inspection = await inspected(content);
    expect(inspection).toMatchObject({ accepted: false, submissions: 18, lines: 31, billed: '3266.65' });
    const fault = { level: 'set', segment, message: expect.stringMatching(message) };
    expect(inspection.problems).toContainEqual(fault);
    expect(inspection.problems.map(({ level }) => level)).not.toContain('interchange');
    expect((await inspected(content, { wantsUnits: () => false })).problems).toContainEqual(fault);
  });

  it('leaves the other sets standing', async () => {
    const inspection = await inspected(withSets(RECOVERY, RECOVERY.replace('SE*76', 'SE*7'), RECOVERY));
    expect(faultsOf(inspection)).toEqual([expect.objectContaining({ level: 'set', segment: 2 + 76 * 2 })]);
  });
});

describe('a fault inside one CLM', () => {
  const inA02 = (from, to) => change(/CLM\*A02[^]*?(?=HL)/, (claim) => claim.replace(from, to));

  it.each([
    ['an impossible date', inA02('20261005', '20260230'), /service date \(DTP03\) is not a real date.*"20260230"/],
    ['a range that runs backwards', inA02('D8*20261005', 'RD8*20261005-20261004'), /ends before it starts/],
    ['a range sent as one date', inA02('20261005', '20261005-20261006'), /not a real date/],
    ['a total that is no number', inA02('A02*50', 'A02*5O'), /total charge \(CLM02\) is not an amount/],
    ['a charge with a comma', inA02('HE*50', 'HE*1,050'), /SV102/],
    ['a charge with an exponent', inA02('HE*50', 'HE*5E1'), /SV102/],
    ['a fraction of a cent', inA02('HE*50', 'HE*50.005'), /SV102/],
    ['a charge past all reason', inA02('HE*50', 'HE*999999999999'), /too large/],
    ['no units', inA02('UN*2', 'UN*'), /SV104\) is missing/],
    ['an unknown measure', inA02('*UN*', '*HR*'), /must be UN or MJ/],
    ['a procedure without its qualifier', inA02('HC:H0004', 'H0004'), /SV101-1/],
    ['a NUL in a control number', inA02('A02L1', 'A02\0L1'), /cannot be read/],
    ['no service date', inA02(/DTP.*\n/, ''), /DTP\*472, with the service date, is missing/],
    ['two service dates', inA02(/DTP.*\n/, '$&$&'), /more than once/],
    ['two services in a line', inA02(/SV1.*\n/, '$&$&'), /more than once/],
    ['no lines', inA02(/LX[^]*/, ''), /service line .* is missing/],
    ['an unknown segment', inA02('LX', 'ZZZ*1~\nLX'), /ZZZ does not belong/],
    ["another payer's payment outside its loop", inA02('HI*', 'AMT*D*10~\nHI*'), /AMT\*D is out of order/],
    ["another payer's loop after the lines", inA02(/$/, 'SBR*S*18~\n'), /the SBR at segment 47/],
    ['an original claim number out of place', inA02('REF*6R', 'REF*F8*10~\nREF*6R'), /REF\*F8/],
    ['more than 50 lines', withLines(51), /more than 50 times/],
  ])('is %s', async (_, content, message) => {
    const inspection = await inspected(content);
    expect(inspection).toMatchObject({ accepted: true, submissions: 18 });
    expect(faultsOf(inspection)[0]).toMatchObject({ level: 'submission', message: expect.stringMatching(message) });
    expect(await rejected(content)).toEqual(['A02']);
  });

  it('is a critical error that shows without reference data', async () => {
    const inspection = await inspected(inA02('UN*2', 'UN*0'), { screen: faultsOfItsOwn });
    expect(inspection.accepted).toBe(true);
    expect(faultsOf(inspection)).toMatchObject([
      { level: 'submission', patientControlNumber: 'A02', message: expect.stringMatching(/zero units/) },
      { level: 'submission', patientControlNumber: 'A18', message: expect.stringMatching(/its lines come to/) },
    ]);
  });

  it('is not 50 lines', async () => {
    expect(await rejected(withLines(50))).toEqual([]);
  });
});

describe('a fault above the claims', () => {
  const subscriber = (id, birthDate) =>
    `SBR*P*18\nNM1*IL*1*A*B****MI*${id}\nDMG*D8*${birthDate}*F\nNM1*PR*2*P*****PI*P1`;
  const claim = (number) =>
    `CLM*${number}*1***53:B:1*Y*A*Y*Y\nHI*ABK:F329\nLX*1\nSV1*HC:H0004*1*UN*1\nDTP*472*D8*20261005`;

  it('rejects the claims of that subscriber only, and does not repeat the birth date', async () => {
    const first = `HL*2*1*22*0\n${subscriber(11, 19800231)}\n${claim('C1')}\n${claim('C2')}`;
    const content = withBody(`${first}\nHL*3*1*22*0\n${subscriber(12, 19800101)}\n${claim('C3')}`);
    expect(await rejected(content)).toEqual(['C1', 'C2']);
    expect(await inspected(content)).toMatchObject({ accepted: true });
    expect(JSON.stringify(await inspected(content))).not.toContain('19800231');
  });

  it('never gives the claims of a subscriber whose HL was lost to the one before', async () => {
    const body = `HL*2*1*22*0\n${subscriber(11, 19800101)}\n${claim('C1')}\n${subscriber(12, 19800101)}\n${claim('C2')}`;
    expect(await rejected(withBody(body))).toEqual(['C1', 'C2']);
  });

  it('never gives the claim of a dependent whose HL was lost to the subscriber', async () => {
    const patient = 'PAT*19\nNM1*QC*1*A*C\nN3*1 ST\nN4*AKRON*OH*44308\nDMG*D8*20100101*F';
    const body = `HL*2*1*22*1\n${subscriber(11, 19800101)}\n${claim('C1')}\n${patient}\n${claim('C2')}`;
    expect((await inspected(withBody(body))).problems).toContainEqual(
      expect.objectContaining({ level: 'set', message: expect.stringMatching(/the PAT at segment \d+ has no HL/) }),
    );
  });

  it('rejects amounts in another currency', async () => {
    expect(await rejected(edited(RECOVERY, ['NM1*85', 'CUR*85*CAD~\nNM1*85']))).toEqual(['B01', 'B02', 'B03', 'B04']);
  });
});

describe('the wrong thing', () => {
  const packed = zip({ 'a.837': COUNSELING });

  it.each([
    ['', /empty/],
    ['\ufeff \r\n', /empty/],
    ['%PDF-1.7\n1 0 obj', /a PDF document/],
    ['uci,plan,from,to,panel\n1,A,2026-01-01,,', /a table \(CSV\)/],
    ['<!DOCTYPE html><p>Sign in', /a web page/],
    ['{"claims": []}', /JSON/],
    ['Please find our claims attached.', /no ISA/],
    [zip({ '[Content_Types].xml': '<Types/>' }), /Excel workbook/],
    [zip({ 'a.pdf': '%PDF-1.7' }), /None of the files in the zip/],
    [packed.subarray(0, -30), /zip archive is damaged/],
    [Buffer.from(packed).fill(0, packed.length - 57, packed.length - 53), /checksum/],
    [gzipSync(COUNSELING).subarray(0, -4), /gzip archive is damaged/],
    [zip({ 'a.837': COUNSELING }, 2 ** 31 + 1), /unpacks to more than the limit of 2 GB/],
    [change('BILLING DESK', 'X'.repeat(65_536)), /Segment 6 is longer than the limit of 64 KB/],
  ])('is told what it is (%#)', async (content, message) => {
    const inspection = await inspected(content);
    expect(inspection.accepted).toBe(false);
    expect(inspection.problems.at(-1)).toMatchObject({ level: 'interchange', message: expect.stringMatching(message) });
  });

  it('rejects an archive inside a zip, since it may hold claims', async () => {
    const inspection = await inspected(zip({ 'a.837': RECOVERY, 'more.zip': packed }));
    expect(inspection).toMatchObject({ accepted: false, submissions: 4 });
    expect(inspection.problems[0].message).toMatch(/"more.zip" in the zip was not read/);
  });
});
