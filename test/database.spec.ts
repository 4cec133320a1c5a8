import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseService } from '#database';
import { Office } from './support/office';

describe('the unit of work', () => {
  let office, database;
  const notes = async () => (await database.query('SELECT note FROM notes ORDER BY note')).map((row) => row.note);
  const add = (note) => database.execute('INSERT INTO notes (note) VALUES ($1)', [note]);

  beforeAll(async () => {
    office = await Office.open();
    database = office.get(DatabaseService);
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

  test('a transaction that swallowed a failed statement does not pass for committed', async () => {
    const work = database.transaction(async () => {
      await add('lost');
      await database.query('SELECT 1/0').catch(() => {});
    });
    await expect(work).rejects.toThrow('rolled back');
    expect(await notes()).toEqual([]);
  });

  test('work that outlives its failed transaction writes nothing', async () => {
    let straggler;
    const work = database.transaction(() => {
      straggler = (async () => {
        for (let count = 0; count < 50; count++) await add('straggler');
      })();
      return Promise.all([straggler, add('first').then(() => Promise.reject(new Error('stop')))]);
    });
    await expect(work).rejects.toThrow('stop');
    await expect(straggler).rejects.toThrow('has ended');
    expect(await notes()).toEqual([]);
  });

  test('more transactions than connections all end, though each needs a second connection', async () => {
    const work = () => database.transaction(() => database.outside(() => database.transaction(() => add('beside'))));
    await Promise.all(Array.from({ length: 60 }, work));
    expect(await notes()).toHaveLength(60);
  });

  test('a row refused early in a long COPY is an ordinary error', async () => {
    const rows = [['bad', 'no array'], ...Array(20_000).fill(['x'.repeat(1000), null])];
    await expect(database.copyCells('notes', ['note', 'tags'], rows)).rejects.toThrow('malformed array');
    await Promise.all([add('after'), add('after')]);
    expect(await notes()).toEqual(['after', 'after']);
  });

  test('a lost connection fails its transaction and no other', async () => {
    const work = database.transaction(async () => {
      await add('lost');
      const { pid } = await database.one('SELECT pg_backend_pid() AS pid');
      await database.outside(() => database.query('SELECT pg_terminate_backend($1, 10000)', [pid]));
      await add('lost too');
    });
    await expect(work).rejects.toThrow();
    await add('after');
    expect(await notes()).toEqual(['after']);
  });

  test('dates stay calendar dates and large numbers stay exact', async () => {
    const row = await database.one(`SELECT date '2026-03-08' AS service_date, sum(9007199254740991::bigint) AS net`);
    expect(row).toEqual({ serviceDate: '2026-03-08', net: 9007199254740991 });
    await expect(database.one('SELECT 9007199254740993::bigint')).rejects.toThrow('not an exact integer');
  });

  test('COPY keeps any text as text', async () => {
    const note = 'a\tb\n\\.\n\\N "é"';
    await database.copyCells('notes', ['note', 'tags'], [[note, [note, 'NULL', '']]]);
    expect(await database.query('SELECT * FROM notes')).toEqual([{ note, tags: [note, 'NULL', ''] }]);
  });

  test('a long result comes in batches', async () => {
    const sizes = [];
    for await (const rows of database.stream('SELECT generate_series(1, $1::int)', [5], 2)) sizes.push(rows.length);
    expect(sizes).toEqual([2, 2, 1]);
  });

  test.each([
    [0, []],
    [2, [[1, 2]]],
    [3, [[1, 2], [3]]],
  ])('a result of %i rows that was expected to be short comes whole', async (count, expected) => {
    const batches = [];
    const sql = 'SELECT n FROM generate_series(1, $1::int) n ORDER BY n';
    for await (const rows of database.streamShort(sql, [count], 2)) batches.push(rows.map(({ n }) => n));
    expect(batches).toEqual(expected);
  });

  test('a COPY that cannot start leaves its connection usable', async () => {
    await database.transaction(async () => {
      await expect(database.attempt(() => database.copyCells('missing', ['note'], [['lost']]))).rejects.toThrow(
        'missing',
      );
      await database.copyCells('notes', ['note'], [['kept']]);
    });
    expect(await notes()).toEqual(['kept']);
  });

  test('a plan made for a nearly empty table is not kept once it has grown', async () => {
    await database.execute('CREATE TABLE growing (id integer PRIMARY KEY) WITH (autovacuum_enabled = false)');
    await database.execute('INSERT INTO growing VALUES (1); ANALYZE growing');
    const find = () => database.prepared.query('SELECT id FROM growing WHERE id = $1', [1]);
    const scans = `SELECT seq_scan FROM pg_stat_xact_user_tables WHERE relname = 'growing'`;
    await database.transaction(async () => {
      for (let time = 0; time < 10; time++) await find();
      await database.execute('INSERT INTO growing SELECT generate_series(2, 20000)');
      const before = await database.one(scans);
      expect(before.seqScan).toBeGreaterThanOrEqual(10);
      await sleep(3100);
      expect(await find()).toEqual([{ id: 1 }]);
      expect(await database.one(scans)).toEqual(before);
    });
  });

  describe('shared work', () => {
    let runs, store;
    beforeEach(() => {
      runs = [];
      store = database.shared(async (texts) => {
        runs.push(texts);
        const sql = 'INSERT INTO notes (note) SELECT unnest($1::integer[]) RETURNING note';
        return (await database.query(sql, [texts])).map(({ note }) => note);
      });
    });

    test('callers of one moment share a run and each gets its own result; a later one gets a new run', async () => {
      expect(await Promise.all(['1', '2', '2'].map(store))).toEqual(['1', '2', '2']);
      await store('1');
      expect(runs).toEqual([['1', '2', '2'], ['1']]);
    });

    test("one caller's bad value fails no other", async () => {
      const outcomes = await Promise.allSettled(['1', 'bad', '3'].map(store));
      expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
      expect(await notes()).toEqual(['1', '3']);
    });

    test("a transaction's part is undone with it, and takes no other caller's along", async () => {
      await database.rehearse(() => Promise.all([store('1'), database.outside(() => store('2'))]));
      expect(await notes()).toEqual(['2']);
    });
  });
});
