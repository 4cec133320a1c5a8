import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { DatabaseService } from '#database';
import { cycle, expectSettled, newest835, only, paid } from './payments/support';
import { claimsOf, family } from './support/claims';
import { EXAMPLE, Office } from './support/office';

describe('the example week', () => {
  let office;
  const numberOf = async (line) =>
    (await claimsOf(office)).find((claim) => claim.lineControlNumber === line).claimNumber;

  beforeAll(async () => (office = await Office.withExampleWeek()));
  afterAll(() => office.close());

  test('gives every value of expected.csv', async () => {
    const expected = parse(readFileSync(join(EXAMPLE, 'expected.csv')), { columns: true });
    for (const row of expected) {
      delete row.shows;
      row.notCoveredReason ||= null;
    }
    expect(await office.run('claims', 'list')).toMatchObject(expected);
  });

  test('explains a claim from billed to net', async () => {
    const { explanation } = await office.run('claims', 'show', await numberOf('A05L2'));
    expect(explanation.coverage).toContain('plan MHNON25DED, in a span from 2026-07-01');
    expect(explanation.price).toContain('N45 (board 25B) pays $21.00 a unit');
    expect(explanation.steps.map(({ step, amount, code }) => [step, amount, code])).toEqual([
      ['billed', '100.00', null],
      ['aboveAllowed', '16.00', 'CO-45'],
      ['deductible', '8.00', 'PR-1'],
      ['copay', '5.00', 'PR-3'],
      ['net', '71.00', null],
    ]);
    const { stdout } = await office.command('claims', 'show', await numberOf('A02L1'));
    expect(stdout).toContain(`as claim ${await numberOf('A01L1')}`);
  });

  test('2026-11-09: pays three payments', async () => {
    expect(paid(await cycle(office, '2026-11-09')).sort()).toEqual([
      '25B 10045 1426.67',
      '25B 10078 96.66',
      '48B 10045 261.00',
    ]);
  });

  test.each([
    `UPDATE claims SET net = net + 1, allowed = allowed + 1, billed = billed + 1 WHERE claim_number = $1`,
    `UPDATE claims SET uci = '4100002' WHERE claim_number = $1`,
    `UPDATE claims SET posting_id = NULL WHERE claim_number = $1`,
    `DELETE FROM claims WHERE claim_number = $1`,
  ])('the database itself refuses %s', async (sql) => {
    await expect(office.get(DatabaseService).execute(sql, [await numberOf('A01L1')])).rejects.toThrow(
      'A finalized claim cannot be changed',
    );
  });

  test('2026-11-10: a wrong client is reversed, and a straggler is added to its original', async () => {
    office.on('2026-11-10');
    await office.run('claims', 'reverse', await numberOf('A07L1'), '--reason', 'MCDWC');
    await office.run(
      'claims',
      'correct',
      await numberOf('A01L1'),
      '--reason',
      'MCDUN',
      '--units',
      '6',
      '--billed',
      '150.00',
    );
    expect(await family(office, await numberOf('A07L1'))).toEqual(['payable 233.62', 'reversal MCDWC -233.62']);
    expect(await family(office, await numberOf('A01L1'))).toEqual([
      'payable 90.00',
      'reversal MCDUN -90.00',
      'payable 135.00',
    ]);
  });

  test('2026-11-16: a short week pays nothing and forwards 188.62', async () => {
    expect(paid(await cycle(office, '2026-11-16'))).toEqual(['25B 10045 0.00']);
    expect(only(newest835(office), 'PLB').join()).toMatch(/\*FB:[^*]+\*-188\.62$/);
  });

  test('2026-11-17: retroactive Medicaid gives two denials a split', async () => {
    await office.on('2026-11-17').run('claims', 'release', await numberOf('A14L1'));
    await office.load('eligibility', 'uci,plan,from,medicaid_id', '4100005,MHMCD25STD,2026-10-01,910000000005');
    expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 2, skipped: 0, netChange: '128.08' });
    expect(await family(office, await numberOf('A08L2'))).toEqual(['denied MBRIN', 'payable 90.00']);
    expect(await family(office, await numberOf('B04L1'))).toEqual(['denied MBRIN', 'payable 38.08']);
  });

  test('2026-11-23: one provider still owes 14.62, and the other is paid 38.08', async () => {
    expect(paid(await cycle(office, '2026-11-23'))).toEqual(['25B 10045 0.00', '25B 10078 38.08']);
    expect(only(newest835(office), 'PLB').join()).toMatch(/\*188\.62.*\*-14\.62$/);
    await expectSettled(office);
  });
});
