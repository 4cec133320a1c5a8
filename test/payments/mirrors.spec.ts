import { readFileSync } from 'node:fs';
import { StaffActionService } from '#corrections';
import { FinalizationService } from '#payables';
import { Office } from '../support/office';
import {
  ALDER,
  BOARDS,
  claimLoop,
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
  splitOf,
} from './support';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

const finalize = (date, board?) => office.on(date).get(FinalizationService).finalize(office.actor, { board });
const correctUnits = (claim, units) => office.run('claims', 'correct', claim, '--units', units, '--reason', 'MCDUN');
const rename = (last) =>
  office.load('members', 'uci,last_name,first_name,birth_date,sex', `4100003,${last},DEDUCTIBLE,1992-11-30,F`);
const moveToBirch = (uci) =>
  office.load('eligibility', 'uci,plan,from,medicaid_id', `${uci},MHMCD48STD,2026-10-01,910000000005`);

it('mirrors a claim as it was reported, after the member and the version have changed', async () => {
  const claim = await enter(office, '12', { uci: '4100003' });
  await office.run('claims', 'correct', claim, '--modifiers', 'HQ', '--reason', 'NONMO');
  await rename('MARRIED');
  await cycle(office, '2026-11-09');
  expect(claimLoop(newest835(office), 0)).toEqual([
    `CLP*P12*1*100*29*55*ZZ*${claim}*11`,
    'NM1*QC*1*SAMPLE*DEDUCTIBLE****MI*4100003',
    'NM1*74*1*MARRIED*DEDUCTIBLE',
    'SVC*HC:H0004:HQ*100*29**4*HC:H0004:HE',
    'DTM*472*20261012',
    'CAS*CO*45*16',
    'CAS*PR*1*50**3*5',
    'REF*6R*L12',
    'AMT*B6*84',
  ]);

  await rename('REMARRIED');
  await office.load('providers', PROVIDERS, `${COUNSELING},4010`);
  await office.run('claims', 'reverse', claim, '--reason', 'NONWC');
  await cycle(office, '2026-11-16');
  expect(claimLoop(newest835(office), 0)).toEqual([
    `CLP*P12*22*-100*-29**ZZ*${claim}*11`,
    'NM1*QC*1*SAMPLE*DEDUCTIBLE****MI*4100003',
    'NM1*74*1*MARRIED*DEDUCTIBLE',
    'SVC*HC:H0004:HQ*-100*-29**-4*HC:H0004:HE',
    'DTM*472*20261012',
    'CAS*CR*45*-16**1*-50**3*-5',
    'REF*6R*L12',
    'AMT*B6*-84',
  ]);
  await expectSettled(office);
});

it('reports a claim, its reversal and its split in one 835, and likewise a denial', async () => {
  const claim = await enter(office, '05');
  const denial = await enter(office, '06', { modifiers: [] });
  await finalize('2026-11-09');
  await correctUnits(claim, '2');
  await office.run('claims', 'correct', denial, '--modifiers', 'HE', '--reason', 'NONMO');
  expect(paid(await cycle(office, '2026-11-09'))).toEqual(['25B 10045 135.00']);
  expect(claimsIn(newest835(office))).toEqual([
    ...[`${claim} 1 90`, `${claim} 22 -90`, `${splitOf(claim)} 1 45`],
    ...[`${denial} 1 0`, `${denial} 22 0`, `${splitOf(denial)} 1 90`],
  ]);
  expect(only(claimLoop(newest835(office), 2), 'SVC')).toEqual(['SVC*HC:H0004:HE*100*45**2**4']);
  await expectSettled(office);
});

it("gives each of the state's error codes a line of the reversal report, by date within a member", async () => {
  const [later, earlier] = [await enter(office, '20'), await enter(office, '05')];
  await cycle(office, '2026-11-09');
  await office.get(StaffActionService).reverseForState(office.actor, [
    { claimNumber: later, errors: ['CO-16', 'N382'] },
    { claimNumber: earlier, errors: ['CO-31'] },
  ]);
  await cycle(office, '2026-11-16');
  expect(readFileSync(filesOf(office, /^RJ/)[0], 'utf8').match(/\d{11}|State error .*/g)).toEqual([
    ...[earlier, 'State error CO-31'],
    ...[later, 'State error CO-16', 'State error N382'],
  ]);
  await expectSettled(office);
});

it('keeps a reversal waiting while the newest split is held, on whichever board', async () => {
  const claim = await enter(office, '05');
  await cycle(office, '2026-11-09');
  await moveToBirch('4100001');
  await office.run('claims', 'refresh', claim);
  expect(paid(await cycle(office, '2026-11-10', '48B'))).toEqual(['48B 10045 90.00']);
  await correctUnits(splitOf(claim), '2');
  await office.run('claims', 'hold', splitOf(claim, 'B'), '--reason', 'MCDUN');

  expect(paid(await cycle(office, '2026-11-16'))).toEqual([]);
  expect([await processingOf(office, claim, true), await processingOf(office, splitOf(claim), true)]).toEqual([
    'U',
    'U',
  ]);

  await office.run('claims', 'release', splitOf(claim, 'B'));
  const { post } = await cycle(office, '2026-11-23');
  expect(post.posted.map((each) => [each.board, each.forwarded])).toEqual([
    ['25B', '90.00'],
    ['48B', '45.00'],
  ]);
  await expectSettled(office);
});

describe('a denial whose split moves to another board', () => {
  it('is mirrored just before the split', async () => {
    const denial = await enter(office, '05', { uci: '4100005' });
    await cycle(office, '2026-11-09');
    await moveToBirch('4100005');
    await office.run('claims', 'refresh', denial);
    expect(paid(await cycle(office, '2026-11-16'))).toEqual(['48B 10045 90.00']);
    expect(claimsIn(newest835(office, '48B'))).toEqual([`${denial} 22 0`, `${splitOf(denial)} 1 90`]);
    await expectSettled(office);
  });

  it('is mirrored right after itself when its own 835 was still waiting for the auditor', async () => {
    await office.load('boards', BOARDS, `${ALDER},auditor`);
    const denial = await enter(office, '05', { uci: '4100005' });
    const claim = await enter(office, '06');
    await cycle(office, '2026-11-09');
    await moveToBirch('4100005');
    await office.run('claims', 'refresh', denial);
    await cycle(office, '2026-11-16');
    expect(claimsIn(newest835(office, '48B'))).toEqual([`${splitOf(denial)} 1 90`]);

    await office.run('ap', 'post', '--checks', office.write('checks.csv', 'payment,check_number\n1,7001'));
    await cycle(office, '2026-11-17');
    expect(claimsIn(newest835(office))).toEqual([`${denial} 1 0`, `${denial} 22 0`, `${claim} 1 90`]);
    await expectSettled(office);
  });
});
