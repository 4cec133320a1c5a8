import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Office } from '../support/office';
import { COUNSELING, edited, RECOVERY, withBody } from '../support/x12-files';
import { segments, submit } from './support';

const BIRTH_DATES = { 4100001: '19800314', 4100004: '20120521', 4100005: '19680109' };

// Residential care is 100.00 a day until 2026-10-10 and 120.00 after. Room and board has no procedure, and is 40.00.
describe.each([
  ['5010', 'M45', edited(COUNSELING, [/X222A1/g, 'X223A2']), '*A*Y*Y', 'ABK'],
  ['4010', 'M78', edited(RECOVERY, [/X098A1/g, 'X096A1']), 'Y*A*Y*Y*********Y', 'BK'],
])('an 837I in %s', (version, contract, envelope, signatures, diagnosis) => {
  let office, first;
  const stay = (control, uci, dates, lines, { frequency = 1, original = '' } = {}) => {
    const total = lines.reduce((sum, line) => sum + Number(line.split('*')[2]), 0);
    return withBody(
      `HL*2*1*22*0\nSBR*P*18*******ZZ\nNM1*IL*1*SAMPLE*CLIENT****MI*${uci}\nN3*1 SAMPLE ST\nN4*COLUMBUS*OH*43215
      DMG*D8*${BIRTH_DATES[uci]}*F\nNM1*PR*2*BOARD*****PI*25B
      CLM*${control}*${total}***86:A:${frequency}*${signatures}\nDTP*434*RD8*${dates}\nCL1*3*1*30
      ${original && `REF*F8*${original}`}\nHI*${diagnosis}:F1020
      ${lines.map((line, at) => `LX*${at + 1}\nSV2*${line}`).join('\n')}`,
      envelope,
    );
  };
  const claimsOf = (control) => office.run('claims', 'list', '--patient-control-number', control);
  const bill = async (control, ...rest) => {
    expect((await submit(office, stay(control, ...rest))).summary.accepted.submissions).toBe(1);
    return claimsOf(control);
  };
  const remitted = async (date) => {
    const folder = join(office.folder, date);
    await office.on(date).run('cycle', '--out', folder);
    const text = readFileSync(
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith('.835')),
      ),
      'latin1',
    );
    return {
      text,
      of: (control) => text.split(/^(?=CLP|SE\*|PLB)/m).filter((loop) => loop.startsWith(`CLP*${control}*`)),
    };
  };

  beforeAll(async () => {
    office = await Office.withReference();
    await office.load(
      'procedures',
      'procedure,description,system,modifiers,medicaid_modifiers',
      'H0018,Residential,AD,HF,HF',
      '1002,Room,AD,,',
    );
    await office.load(
      'rates',
      'contract,procedure,from,to,rate',
      `${contract},H0018,2026-01-01,2026-10-10,100`,
      `${contract},H0018,2026-10-11,,120`,
      `${contract.replace('M', 'N')},1002,2026-01-01,,40`,
    );
  });
  afterAll(() => office.close());

  it('prices each day at the rate of that day', async () => {
    [first] = await bill('RATE', 4100001, '20261008-20261012', ['1002*HC:H0018:HF*750*DA*5']);
    expect(first).toMatchObject({ serviceDate: '2026-10-08', serviceEnd: '2026-10-12', units: '5', net: '540.00' });
  });

  it('prices a line with no procedure under its revenue code', async () => {
    const withhold = version === '4010' ? '12.00' : '0.00';
    expect(await bill('ROOM', 4100001, '20260901-20260903', ['1002**150*DA*3', '0250**20*UN*1'])).toMatchObject([
      { procedure: '1002', funding: 'NON', status: 'payable', allowed: '120.00', withhold },
      { procedure: '0250', notCoveredReason: 'BADPR' },
    ]);
  });

  it('pays the covered days of a stay in which coverage ends', async () => {
    expect(await bill('ENDS', 4100005, '20260928-20261002', ['1002*HC:H0018:HF*500*DA*5'])).toMatchObject([
      { status: 'payable', serviceEnd: '2026-09-30', billed: '300.00', net: '300.00' },
      { status: 'denied', serviceDate: '2026-10-01', billed: '200.00', notCoveredReason: 'MBRIN' },
    ]);
  });

  it('denies the day that another stay pays, but not its day of discharge', async () => {
    expect(await bill('OVER', 4100001, '20261012-20261014', ['1002*HC:H0018:HF*360*DA*3'])).toMatchObject([
      { notCoveredReason: 'DUPLC' },
      { serviceDate: '2026-10-13', net: '240.00' },
    ]);
    expect(await bill('OUT', 4100004, '20261001-20261004', ['1002*HC:H0018:HF*300*DA*3'])).toMatchObject([
      { net: '300.00' },
    ]);
    expect(await bill('BACK', 4100004, '20261004-20261005', ['1002*HC:H0018:HF*200*DA*2'])).toMatchObject([
      { net: '200.00' },
    ]);
  });

  it('is remitted with its bill type, revenue code and days', async () => {
    const { text, of } = await remitted('2026-11-09');
    expect(segments(text, 'BPR')[0].split('*')[2]).toBe(version === '4010' ? '1688' : '1700');
    expect(segments(of('RATE'), 'CLP', 'SVC', 'DTM', 'CAS')).toEqual([
      `CLP*RATE*1*750*540**MC*${first.claimNumber}*86*1`,
      'SVC*HC:H0018:HF*750*540*1002*5',
      'DTM*150*20261008',
      'DTM*151*20261012',
      'CAS*CO*45*210',
    ]);
    expect(segments(of('ENDS'), 'SVC', 'CAS')).toEqual([
      'SVC*HC:H0018:HF*300*300*1002*3',
      'SVC*HC:H0018:HF*200*0*1002*0**2',
      'CAS*CO*27*200',
    ]);
    expect(segments(of('ENDS'), 'DTM')).toContain('DTM*036*20260930');
    expect(segments(of('ROOM'), 'SVC')[0]).toMatch(/^SVC\*NU:1002\*150\*/);
  });

  it('is replaced by bill type 867 and voided by 868', async () => {
    const longer = await bill('RATE', 4100001, '20261007-20261012', ['1002*HC:H0018:HF*900*DA*6'], {
      frequency: 7,
      original: first.claimNumber,
    });
    expect(longer.map(({ net, serviceEnd }) => [net, serviceEnd])).toEqual([
      ['540.00', '2026-10-12'],
      ['-540.00', '2026-10-12'],
      ['640.00', '2026-10-12'],
    ]);
    const [{ claimNumber: original }] = await claimsOf('BACK');
    const voided = await bill('BACK', 4100004, '20261004-20261005', ['1002*HC:H0018:HF*200*DA*2'], {
      frequency: 8,
      original,
    });
    expect(voided.map(({ net }) => net)).toEqual(['200.00', '-200.00']);

    const { of } = await remitted('2026-11-23');
    const amounts = (control) => segments(of(control), 'CLP').map((clp) => clp.split('*').slice(2, 5).join(' '));
    expect([amounts('RATE'), amounts('BACK')]).toEqual([['22 -750 -540', '1 900 640'], ['22 -200 -200']]);
    expect(await office.command('verify')).toMatchObject({ status: 0 });
  });

  it.each([
    ['DA', '07'],
    ['UN', '06'],
  ])('reads a room line in %s that is dated by its first day as the days from then', async (measure, month) => {
    const line = (day, days) => `1002*HC:H0018:HF*${days * 100}*${measure}*${days}\nDTP*472*D8*2026${month}${day}`;
    const [whole] = await bill(`FIRST${month}`, 4100004, `2026${month}01-2026${month}06`, [line('02', 5)]);
    expect(whole).toMatchObject({ serviceDate: `2026-${month}-02`, serviceEnd: `2026-${month}-06`, net: '500.00' });
    const [inside] = await bill(`INSIDE${month}`, 4100004, `2026${month}04-2026${month}04`, [line('04', 1)]);
    expect(inside.notCoveredReason).toBe('DUPLC');
  });

  it('is not corrected into a day that a later stay pays for', async () => {
    const [early] = await bill('EARLY', 4100004, '20260801-20260804', ['1002*HC:H0018:HF*300*DA*3']);
    await bill('LATE', 4100004, '20260804-20260805', ['1002*HC:H0018:HF*200*DA*2']);
    const { after, netChange } = await office.run(
      'claims',
      'correct',
      early.claimNumber,
      '--reason',
      'MCDUN',
      '--units',
      '4',
      '--billed',
      '400',
      '--preview',
    );
    expect([after.serviceEnd, netChange]).toEqual(['2026-08-03', '0.00']);
  });
});
