import { Database } from '#database';
import { Office } from './support/office';

describe('the unit of work', () => {
  let office, database;
  const notes = async () => (await database.query('SELECT note FROM notes ORDER BY note')).map((row) => row.note);
  const add = (note) => database.execute('INSERT INTO notes (note) VALUES ($1)', [note]);

  beforeAll(async () => {
    office = await Office.open();
    database = office.get(Database);
    await database.execute('CREATE TABLE notes (note text, tags text[])');
  });
  beforeEach(() => database.execute('TRUNCATE notes'));
  afterAll(() => office.close());

  test('a failure undoes everything in the transaction', async () => {
    const work = database.transaction(async () => {
      await database.transaction(() => add('inner'));
      throw new Error('stop');
    });
    await expect(work).rejects.toThrow('stop');
    expect(await notes()).toEqual([]);
  });

  test('a failed attempt and a rehearsal leave the rest standing', async () => {
    await database.transaction(async () => {
      await add('kept');
      await expect(database.attempt(() => add('lost').then(() => database.query('SELECT 1/0')))).rejects.toThrow();
      await database.rehearse(() => add('tried'));
    });
    expect(await notes()).toEqual(['kept']);
  });

  test('dates stay calendar dates and large numbers stay exact', async () => {
    const row = await database.one(`SELECT date '2026-03-08' AS service_date, sum(9007199254740991::bigint) AS net`);
    expect(row).toEqual({ serviceDate: '2026-03-08', net: 9007199254740991 });
    await expect(database.one('SELECT 9007199254740993::bigint')).rejects.toThrow('not an exact integer');
  });

  test('COPY keeps any text as text', async () => {
    const note = 'a\tb\n\\.\n\\N "é"';
    await database.copy('notes', ['note', 'tags'], [[note, [note, 'NULL', '']]]);
    expect(await database.query('SELECT * FROM notes')).toEqual([{ note, tags: [note, 'NULL', ''] }]);
  });

  test('a long result comes in batches', async () => {
    const sizes = [];
    for await (const rows of database.stream('SELECT generate_series(1, $1::int)', [5], 2)) sizes.push(rows.length);
    expect(sizes).toEqual([2, 2, 1]);
  });
});
