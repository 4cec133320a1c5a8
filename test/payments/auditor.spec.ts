import { readFileSync } from 'node:fs';
import { Office } from '../support/office';
import {
  ALDER,
  BIRCH,
  BOARDS,
  claimsIn,
  COUNSELING,
  cycle,
  enter,
  expectSettled,
  filesOf,
  newest835,
  only,
  paid,
  processingOf,
  PROVIDERS,
} from './support';

describe('a board whose auditor writes the checks', () => {
  let office;
  let first;
  const post = (...rows) =>
    office.run(
      'ap',
      'post',
      '--checks',
      office.write('checks.csv', ['payment,amount,check_number,check_date,method', ...rows].join('\n')),
    );
  const problemsOf = (...rows) =>
    post(...rows).then(
      () => [],
      (refusal) => refusal.problems.map(({ row, column }) => `${row} ${column}`),
    );
  const unposted = async () =>
    (await office.run('ap', 'payments', '--status', 'registered')).map((each) => each.payment).sort();

  beforeAll(async () => {
    office = await Office.withReference();
    await office.load('boards', BOARDS, `${ALDER},auditor`);
    first = await enter(office, '05');
    await enter(office, '06', { upi: '10078' });
    await enter(office, '07', { uci: '4100008' });
  });
  afterAll(() => office.close());

  it('keeps its claims finalized and its 835s waiting, and holds up no other board', async () => {
    const result = await cycle(office, '2026-11-09');
    expect(paid(result)).toEqual(['48B 10045 90.00']);
    expect(result.remit.waiting.map((each) => each.payment)).toEqual([1, 2]);
    expect(await processingOf(office, first)).toBe('F');
    expect(readFileSync(filesOf(office, /^register.*25B.*csv$/)[0], 'utf8').split('\n')).toEqual([
      'payment,board,upi,vendor,payee,address,city,state,zip,mmh,mad,nmh,nad,def,balance,amount,check_number,check_date,method',
      '1,25B,10045,,SAMPLE COUNSELING CENTER,45 ELM ST,COLUMBUS,OH,432150045,90.00,0.00,0.00,0.00,0.00,0.00,90.00,,,',
      '2,25B,10078,,SAMPLE RECOVERY HOUSE,78 OAK ST,COLUMBUS,OH,432150078,0.00,38.08,0.00,0.00,0.00,0.00,38.08,,,',
      '',
    ]);
  });

  it('makes a later 835 wait too, and never lists a payment on a second register', async () => {
    await office.on('2026-11-10').run('claims', 'reverse', first, '--reason', 'MCDWC');
    const result = await cycle(office, '2026-11-16');
    expect(result.register.registers.map((each) => each.payments.map(({ payment }) => payment))).toEqual([[1, 2], [4]]);
    expect(result.post.posted).toMatchObject([{ payment: 4, amount: '0.00', forwarded: '90.00' }]);
    expect(result.remit.issued).toEqual([]);
    expect(result.remit.waiting).toContainEqual(expect.objectContaining({ payment: 4, waitsFor: 1 }));
    expect(filesOf(office, /^register.*25B.*csv$/)).toHaveLength(2);
  });

  it('reports every bad row, and posts none', async () => {
    expect(
      await problemsOf(
        '1,90.01,7001,,',
        '2,38.08,007001,,',
        '99,1.00,7003,,',
        '1,90.00,7004,,',
        '2,38.08,7005,2026-02-30,',
      ),
    ).toEqual(['2 amount', '3 check_number', '4 payment', '5 payment', '6 check_date']);
    expect(await problemsOf('1,90.00,7001,,', '2,38.08,7002,,EFT')).toEqual(['3 method']);
    expect(await problemsOf('1,90.00,NOPAY0000009,,', '2,38.08,0,,')).toEqual(['2 check_number', '3 check_number']);
    expect(await unposted()).toEqual([1, 2]);
  });

  it('takes the register back partly filled in, and then issues the 835s in order', async () => {
    const sheet = readFileSync(filesOf(office, /^register.*25B.*csv$/)[0], 'utf8');
    const file = office.write('returned.csv', sheet.replace('90.00,,,', '90.00,007001,11/12/2026,check'));
    const result = await office.run('ap', 'post', '--checks', file);
    expect(result).toMatchObject({ posted: [{ payment: 1 }], waiting: [{ payment: 2 }], warnings: [{ row: 3 }] });
    expect(await processingOf(office, first)).toBe('P');
    expect((await office.on('2026-11-17').run('ap', 'post', '--checks', file)).posted).toEqual([]);

    expect(paid(await cycle(office, '2026-11-17'))).toEqual(['25B 10045 90.00', '25B 10045 0.00']);
    const [payment, reversal] = filesOf(office, /25B-10045.*835$/).map((path) =>
      readFileSync(path, 'latin1').split('~\n'),
    );
    expect(only(payment, 'BPR', 'TRN')).toEqual(['BPR*I*90*C*CHK************20261112', 'TRN*1*007001*1319000025']);
    expect(claimsIn(reversal)).toEqual([`${first} 22 -90`]);
  });

  it('never uses a number twice, nor changes a posted payment', async () => {
    expect(await problemsOf('2,38.08,7001,,')).toEqual(['2 check_number']);
    expect(await problemsOf('1,90.00,7002,,')).toEqual(['2 check_number']);
    expect(await problemsOf('1,90.00,7001,2026-11-13,')).toEqual(['2 check_date']);
    expect(await problemsOf('1,90.00,7001,,EFT')).toEqual(['2 method']);
    expect(await problemsOf('1,90.00,7001,,')).toEqual([]);
  });

  it("sends an EFT with both parties' bank details", async () => {
    await office.load('boards', `${BOARDS},bank_routing,bank_account`, `${ALDER},auditor,044000037,111222`);
    const recovery = '10078,1999000783,SAMPLE RECOVERY HOUSE,318000078,78 OAK ST,COLUMBUS,OH,432150078,4010';
    await office.load(
      'providers',
      `${PROVIDERS},bank_routing,bank_account`,
      `${recovery},041000124,333444`,
      `${COUNSELING},5010,041000124,555`,
    );
    await post('2,38.08,E-88,,EFT');
    await cycle(office, '2026-11-17');
    expect(only(newest835(office, '25B', '10078'), 'BPR', 'TRN')).toEqual([
      'BPR*I*38.08*C*ACH*CCP*01*044000037*DA*111222*1319000025**01*041000124*DA*333444*20261117',
      'TRN*1*E-88*1319000025',
    ]);
    expect(JSON.stringify(await office.run('ap', 'payments'))).not.toContain('333444');
    await expectSettled(office);
  });

  it("steps over the auditor's numbers once the board numbers its own", async () => {
    await enter(office, '08', { units: 8000, billed: 20000 });
    await cycle(office, '2026-11-24');
    await post('5,90.00,100001,,ACH');
    await office.load('boards', BOARDS, `${ALDER},sequence`, `${BIRCH},sequence`);
    await enter(office, '09');
    expect((await cycle(office, '2026-12-01')).remit.issued.map((each) => each.checkNumber)).toEqual([
      '100001',
      '100002',
    ]);
    await expectSettled(office);
  });
});
