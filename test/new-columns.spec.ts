import { LedgerService } from '#claims';
import { DatabaseService, SqlMigration, Where } from '#database';
import { LEDGER_COLUMNS, OPEN_COLUMNS } from '../libs/claims/src/ledger/claim-columns';
import { migrate } from '../libs/database/src/migrate';
import { DEDUCTIBLE, sendOne } from './support/claims';
import { Office } from './support/office';

const GUARDED = ['claims', 'postings', 'payments', 'contracts', 'rates', 'limits', 'spans'];

class AddColumns1990000000000 extends SqlMigration {
  sql = GUARDED.map((table) => `ALTER TABLE ${table} ADD added text, ADD counted integer NOT NULL DEFAULT 0;`).join('');
}

let office, database;
beforeAll(async () => {
  office = await Office.withExampleWeek();
  database = office.get(DatabaseService);
  // With no check numbers, so that only the guard on its columns protects a payment.
  await database.execute(`UPDATE boards SET check_numbers = 'auditor'`);
  await office.on('2026-11-09').run('cycle', '--out', office.folder);
  await database.execute('CREATE VIEW own_report AS SELECT claim_number, processing FROM claim_rows');
  database.manager.dataSource.migrations.push(new AddColumns1990000000000());
  await migrate(database.manager.dataSource);
});
afterAll(() => office.close());

test.each(GUARDED)('a column that a later migration adds to %s is protected at once', async (table) => {
  const unposted = ['postings', 'payments'].includes(table) ? 'WHERE check_date IS NULL' : '';
  await expect(database.execute(`UPDATE ${table} SET added = 'edited' ${unposted}`)).rejects.toMatchObject({
    code: '23001',
  });
});

test("a row that is older than a column's default can still change where it may", async () => {
  const checks = office.write('checks.csv', 'payment,check_number\n1,7001');
  expect((await office.run('ap', 'post', '--checks', checks)).posted).toMatchObject([{ payment: 1 }]);
});

test('a column that a later migration adds to claims is in claim_rows, and views that read it stand', async () => {
  const claim = await sendOne(office, { date: '2026-10-28' });
  await database.execute(`UPDATE claims SET added = 'open until finalized' WHERE claim_number = $1`, [claim]);
  const sql =
    'SELECT added, own_report.processing FROM claim_rows JOIN own_report USING (claim_number) WHERE claim_number = $1';
  expect(await database.query(sql, [claim])).toEqual([{ added: 'open until finalized', processing: 'U' }]);
});

test('of a finalized claim, the database lets change just what the ledger rewrites', async () => {
  const OTHER_VALUE = { text: `'x'`, ARRAY: `'{x}'`, jsonb: `'1'`, date: `'2030-01-01'`, bigint: '-7', integer: '-7' };
  const columns = await database.query(`SELECT column_name AS name, data_type AS type FROM information_schema.columns
    WHERE table_name = 'claims' AND column_name <> 'written_at'`);
  const open = [];
  for (const { name, type } of columns) {
    const sql = `UPDATE claims SET ${name} = ${OTHER_VALUE[type] ?? `NOT ${name}`} WHERE claim_number = '10000000010'`;
    await database
      .rehearse(() => database.execute(sql))
      .then(
        () => open.push(name),
        (error) => expect(error.message).toContain('A finalized claim cannot be changed'),
      );
  }
  expect(open.sort()).toEqual(OPEN_COLUMNS.map(({ name }) => name).sort());
});

describe('a claim is written by the names of its values', () => {
  const ledger = () => office.get(LedgerService);
  const stored = async (number) => (await ledger().find(new Where().and('claim_number = ?', number)))[0];
  const backwards = (part) => Object.fromEntries(Object.entries(part).reverse());

  test('whatever their order', async () => {
    const before = await stored(await sendOne(office, { uci: DEDUCTIBLE, date: '2026-10-29' }));
    const amounts = {
      allowed: 8000,
      notCovered: 0,
      otherCarrier: 0,
      deductible: 5000,
      copay: 500,
      withhold: 0,
      net: 2500,
    };
    const after = backwards({ ...before, result: backwards({ ...before.result, ...amounts }) });
    await ledger().save(office.actor, { entries: [{ before, after }] });
    expect((await stored(before.claimNumber)).result).toMatchObject(amounts);
  });

  test('and not at all if one is missing', async () => {
    const claim = await stored('10000000010');
    expect(() => LEDGER_COLUMNS.cells({ ...claim, result: { ...claim.result, copay: undefined } })).toThrow('no copay');
  });
});
