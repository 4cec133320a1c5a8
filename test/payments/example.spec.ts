import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Office } from '../support/office';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
import {
  claimLoop,
  claimsIn,
  cycle,
  expectSettled,
  filesOf,
  newest835,
  only,
  outFolder,
  paid,
  splitOf,
} from './support';

describe("the example's weeks", () => {
  let office;
  let numbers;
  const loopOf = (segments, line) =>
    claimLoop(
      segments,
      claimsIn(segments).findIndex((clp) => clp.startsWith(numbers[line])),
    );

  beforeAll(async () => {
    office = await Office.withExampleWeek();
    numbers = Object.fromEntries(
      (await office.run('claims', 'list')).map((row) => [row.lineControlNumber, row.claimNumber]),
    );
  });
  afterAll(() => office.close());

  it('November 8: nothing has waited seven days', async () => {
    expect(await office.on('2026-11-08').run('ap', 'finalize')).toMatchObject({ claims: 0, net: '0.00' });
  });

  it('November 9: the preview shows all but the held claim, and changes nothing', async () => {
    const preview = await office.on('2026-11-09').run('ap', 'finalize', '--preview');
    expect(preview).toMatchObject({ claims: 33, net: '1784.33' });
    expect(preview.providers[0].waiting).toEqual([{ why: 'Held', rows: 1, net: '84.00' }]);
    expect(new Set((await office.run('claims', 'list')).map((row) => row.processing))).toEqual(new Set(['U', 'H']));
  });

  it('November 9: the cycle makes three payments', async () => {
    const { remit, register } = await office.run('cycle', '--out', outFolder(office));
    expect(remit.issued.map((each) => [each.board, each.upi, each.version, each.claims, each.amount])).toEqual([
      ['25B', '10045', '5010', 25, '1426.67'],
      ['25B', '10078', '4010', 5, '96.66'],
      ['48B', '10045', '5010', 3, '261.00'],
    ]);
    expect(register.registers[0].netByLedger).toEqual({
      MMH: '960.42',
      NMH: '466.25',
      MAD: '56.16',
      NAD: '40.50',
      DEF: '0.00',
    });
    const unpaid = (await office.run('claims', 'list')).filter((row) => row.processing !== 'P');
    expect(unpaid.map((row) => [row.lineControlNumber, row.processing])).toEqual([['A14L1', 'H']]);
    await expectSettled(office);
  });

  it('writes the 5010 header, a cost-sharing claim, a limited one and a denial', () => {
    const segments = newest835(office);
    expect(only(segments, 'ST', 'BPR', 'TRN', 'PER', 'N1')).toEqual([
      'ST*835*0001',
      'BPR*I*1426.67*C*CHK************20261109',
      'TRN*1*100001*1319000025',
      'N1*PR*ALDER COUNTY BOARD',
      'PER*BL*CLAIMS DESK*TE*6145550125',
      'N1*PE*SAMPLE COUNSELING CENTER*XX*1999000452',
    ]);
    expect(only(loopOf(segments, 'A05L2'), 'CLP', 'NM1', 'SVC', 'CAS', 'REF', 'AMT', 'LQ')).toEqual([
      `CLP*A05*1*100*71*13*ZZ*${numbers.A05L2}*53`,
      'NM1*QC*1*SAMPLE*DEDUCTIBLE****MI*4100003',
      'SVC*HC:H0004:HE*100*71**4',
      'CAS*CO*45*16',
      'CAS*PR*1*8**3*5',
      'REF*6R*A05L2',
      'AMT*B6*84',
      'LQ*HE*MA15',
    ]);
    expect(only(loopOf(segments, 'A06L1'), 'SVC', 'CAS', 'LQ')).toEqual([
      'SVC*HC:S0201:HE*240*116.81**1**2',
      'CAS*CO*45*6.38**119*116.81',
      'LQ*HE*N362',
      'LQ*HE*MA15',
    ]);
    expect(only(loopOf(segments, 'A08L2'), 'CLP', 'DTM', 'SVC', 'CAS', 'AMT')).toEqual([
      `CLP*A08*1*90*0**ZZ*${numbers.A08L2}*53`,
      'DTM*036*20260930',
      'SVC*HC:H0004:HE*90*0**0**4',
      'DTM*472*20261001',
      'CAS*CO*27*90',
    ]);
  });

  it('gives a 4010 claim its line control number, and a denial the status 4', () => {
    const segments = newest835(office, '25B', '10078');
    expect(segments[1]).toMatch(/\*004010X091A1$/);
    expect(loopOf(segments, 'B04L1')[0]).toMatch(`CLP*B04L1*4*40*0**ZZ*${numbers.B04L1}`);
    expect(only(loopOf(segments, 'B03L1'), 'CAS')).toEqual(['CAS*CO*24*150']);
  });

  it('November 16: two reversals outweigh a split, and 188.62 is forwarded', async () => {
    await office.on('2026-11-10').run('claims', 'reverse', numbers.A07L1, '--reason', 'MCDWC');
    await office.run('claims', 'correct', numbers.A01L1, '--units', '6', '--billed', '150.00', '--reason', 'MCDUN');
    expect(paid(await cycle(office, '2026-11-16'))).toEqual(['25B 10045 0.00']);

    const segments = newest835(office);
    expect(claimsIn(segments)).toEqual([
      `${numbers.A01L1} 22 -90`,
      `${splitOf(numbers.A01L1)} 1 135`,
      `${numbers.A07L1} 22 -233.62`,
    ]);
    expect(only(claimLoop(segments, 0), 'SVC', 'CAS', 'AMT')).toEqual([
      'SVC*HC:H0004:HE*-100*-90**-4',
      'CAS*CO*45*-10',
      'AMT*B6*-90',
    ]);
    expect(claimLoop(segments, 1)).toContain(`REF*F8*${numbers.A01L1}`);
    expect(only(segments, 'BPR', 'TRN', 'PLB')).toEqual([
      'BPR*H*0*C*NON************20261116',
      'TRN*1*NOPAY0000004*1319000025',
      'PLB*1999000452*20261231*FB:NOPAY0000004*-188.62',
    ]);
    expect(await office.run('ap', 'balances')).toMatchObject([{ board: '25B', upi: '10045', owed: '188.62' }]);
    await expectSettled(office);
  });

  it('prints the reversals by UCI, with subtotals and a summary by reason', () => {
    const [file] = filesOf(office, /^RJ/);
    expect(basename(file)).toBe('RJ.25B10045.32026');
    const lines = readFileSync(file, 'utf8').replace(/ +/g, ' ').split('\n');
    expect(lines.filter((line) => /\d\.\d\d/.test(line))).toEqual([
      `4100001 SAMPLE, MEDICAID 2026-10-05 ${numbers.A01L1} A01L1 H0004 HE -4 -100.00 -90.00 MCDUN`,
      'Subtotal for UCI 4100001 1 claim -100.00 -90.00',
      expect.stringMatching(/^4100004 SAMPLE, CHILD .* -2 -240.00 -233.62 MCDWC$/),
      'Subtotal for UCI 4100004 1 claim -240.00 -233.62',
      'Total 2 claims -340.00 -323.62',
      'MCDUN Units of service 1 claim -100.00 -90.00',
      'MCDWC Wrong client 1 claim -240.00 -233.62',
    ]);
  });

  it('November 23: still short by 14.62, and each denial is mirrored before its split', async () => {
    await office.on('2026-11-17').run('claims', 'release', numbers.A14L1);
    await office.load('eligibility', 'uci,plan,from,medicaid_id', '4100005,MHMCD25STD,2026-10-01,910000000005');
    await office.run('reprocess', '--apply');
    expect(paid(await cycle(office, '2026-11-23'))).toEqual(['25B 10045 0.00', '25B 10078 38.08']);

    const counseling = newest835(office);
    expect(claimsIn(counseling)).toEqual([
      `${numbers.A08L2} 22 0`,
      `${splitOf(numbers.A08L2)} 1 90`,
      `${numbers.A14L1} 1 84`,
    ]);
    expect(only(counseling, 'PLB')).toEqual(['PLB*1999000452*20261231*FB:NOPAY0000004*188.62*FB:NOPAY0000005*-14.62']);
    const recovery = newest835(office, '25B', '10078');
    expect(claimsIn(recovery)).toEqual([`${numbers.B04L1} 22 0`, `${splitOf(numbers.B04L1)} 1 38.08`]);
    expect(only(claimLoop(recovery, 0), 'CAS')).toEqual(['CAS*CR*27*-40']);
    await expectSettled(office);
  });

  (X12VALID ? it : it.skip)('has all six 835s accepted by pyx12', () => {
    const copies = filesOf(office, /\.835$/).map((file) => office.write(`${basename(file)}.txt`, readFileSync(file)));
    expect(copies).toHaveLength(6);
    expectPyx12ToAccept(copies);
  });

  it('gives the same bytes again, after the provider has changed its name and version', async () => {
    await office.load(
      'providers',
      'upi,npi,name,tax_id,address,city,state,zip,era_version',
      '10045,1999000452,NEW NAME,318000045,1 NEW ST,AKRON,OH,44301,4010',
    );
    const { written: files } = await office.run('remittances', 'copy', '1', '--out', join(office.folder, 'copy'));
    expect(files).toHaveLength(2);
    for (const file of files) expect(readFileSync(file)).toEqual(readFileSync(join(outFolder(office), basename(file))));
  });

  it('says on the remittance advice, in words, why a claim was not paid', () => {
    const advice = readFileSync(filesOf(office, /-25B-10045-2026-11-09-advice/)[0], 'utf8');
    expect(advice).toContain('Check 100001');
    expect(advice).toContain('$1,426.67');
    expect(advice).toMatch(/116\.81 Over the daily limit <small>CO-119 N362/);
    expect(advice.match(/<tr><td>\d{11}/g)).toHaveLength(25);
  });
});
