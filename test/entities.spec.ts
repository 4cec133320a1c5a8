import { DatabaseService } from '#database';
import { Office } from './support/office';

let office;
let database;
beforeAll(async () => {
  office = await Office.open();
  database = office.get(DatabaseService);
});
afterAll(() => office.close());

const entities = () => database.manager.dataSource.entityMetadatas;

/** Each relation's columns, as `name type`, with `[]` for a list and `?` where a table's may be null. */
async function storedColumns() {
  const rows = await database.query(`
    SELECT relname AS name, array_agg(attname || ' ' || format_type(atttypid, NULL)
      || CASE WHEN attnotnull OR relkind = 'v' THEN '' ELSE '?' END) AS columns
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
    WHERE relkind IN ('r', 'v') AND relnamespace = current_schema()::regnamespace AND relname <> 'migrations'
    GROUP BY relname`);
  return Object.fromEntries(rows.map(({ name, columns }) => [name, columns.sort()]));
}

function declaredColumns({ columns, tableType }) {
  const { driver } = database.manager.dataSource;
  const described = columns.map((column) => {
    const nullable = column.isNullable && tableType !== 'view';
    return `${column.databaseName} ${driver.normalizeType(column)}${column.isArray ? '[]' : ''}${nullable ? '?' : ''}`;
  });
  return described.sort();
}

test('every table and view has an entity', async () => {
  const described = entities().map(({ tableName }) => tableName);
  expect(described.sort()).toEqual(Object.keys(await storedColumns()).sort());
});

test("each entity has its table's columns, with their types and nulls", async () => {
  const stored = await storedColumns();
  for (const entity of entities()) {
    expect({ [entity.tableName]: declaredColumns(entity) }).toEqual({ [entity.tableName]: stored[entity.tableName] });
  }
});

test("each entity's key is its table's", async () => {
  const keys = await database.query(`
    SELECT conrelid::regclass::text AS name, array_agg(attname::text ORDER BY attname) AS columns
    FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY(conkey) WHERE contype = 'p' GROUP BY 1`);
  for (const { tableName, primaryColumns } of entities()) {
    const key = keys.find(({ name }) => name === tableName);
    if (key) expect([tableName, primaryColumns.map((it) => it.databaseName).sort()]).toEqual([tableName, key.columns]);
  }
});
