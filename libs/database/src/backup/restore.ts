import { type ClientBase, escapeIdentifier } from 'pg';
import { MigrationExecutor, type QueryRunner } from 'typeorm';
import { type Progress, Refusal, required, type Settings } from '#kernel';
import { connect } from '../connect';
import { copyIn } from '../copy-in';
import { bringUpToDate, changingSchema, refuseNewerSchema } from '../migrate';
import { type BackupSummary, checkedManifest, countRows, type Manifest, readFrames } from './archive';
import { storedTables, withColumns } from './catalog';

/** Triggers would repeat or refuse what was already done, and foreign keys would dictate an order. Gives the SQL that puts them back. */
async function suspendGuards(client: ClientBase, tables: string[]): Promise<string[]> {
  const { rows: keys } = await client.query<{ owner: string; name: string; definition: string }>(
    `SELECT conrelid::regclass::text AS owner, quote_ident(conname) AS name, pg_get_constraintdef(oid) AS definition
     FROM pg_constraint WHERE contype = 'f' AND conparentid = 0
       AND connamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())`,
  );
  for (const { owner, name } of keys) await client.query(`ALTER TABLE ${owner} DROP CONSTRAINT ${name}`);
  for (const table of tables) await client.query(`ALTER TABLE ${table} DISABLE TRIGGER USER`);
  return [
    ...keys.map(({ owner, name, definition }) => `ALTER TABLE ${owner} ADD CONSTRAINT ${name} ${definition}`),
    ...tables.map((table) => `ALTER TABLE ${table} ENABLE TRIGGER USER`),
  ];
}

async function loadRows(client: ClientBase, path: string, manifest: Manifest, progress?: Progress): Promise<number> {
  const frames = readFrames(path);
  await frames.next();
  let table = 0;
  let rows = 0;
  for await (const content of frames) {
    if (content.length === 0) table++;
    else await copyIn(client, withColumns(required(manifest.tables[table], 'a table')), content);
    rows += countRows(content);
    progress?.(rows, undefined, 'Rows restored');
  }
  return rows;
}

async function restoreInto(
  runner: QueryRunner,
  path: string,
  manifest: Manifest,
  progress?: Progress,
): Promise<number> {
  const client = (await runner.connect()) as ClientBase;
  if ((await storedTables(client)).length > 0) {
    const message =
      'The database is not empty. Restore into a new data folder (CLAIMBOARD_DATA) or a new database (DATABASE_URL).';
    throw new Refusal('NOT_EMPTY', message);
  }
  // The rows go into the schema that they came from, which is then brought up to date like any other.
  const executor = new MigrationExecutor(runner.dataSource, runner);
  for (const migration of await executor.getPendingMigrations()) {
    if (manifest.migrations.includes(migration.name)) await executor.executeMigration(migration);
  }
  const built = new Set((await storedTables(client)).map(({ name }) => name));
  const foreign = manifest.tables.find(({ name }) => !built.has(name));
  if (foreign)
    throw new Refusal(
      'BAD_BACKUP',
      `The backup holds a table ${foreign.name} that is not Claimboard's. Nothing was restored.`,
    );

  const tables = [...built].map(escapeIdentifier);
  const resume = await suspendGuards(client, tables);
  await client.query(`TRUNCATE ${tables.join(', ')} RESTART IDENTITY`);
  const rows = await loadRows(client, path, manifest, progress);
  for (const { name, value } of manifest.sequences) {
    if (value !== null) await client.query('SELECT setval($1, $2)', [escapeIdentifier(name), value]);
  }
  await client.query(`ANALYZE ${tables.join(', ')}`);
  for (const statement of resume) await client.query(statement);
  await bringUpToDate(runner);
  return rows;
}

/** Fills an empty database from a backup, wholly or not at all. */
export async function restore(settings: Settings, path: string, progress?: Progress): Promise<BackupSummary> {
  const manifest = await checkedManifest(path);
  refuseNewerSchema(manifest.migrations, 'backup');
  let rows = 0;
  const connection = await connect(settings, (dataSource) =>
    changingSchema(dataSource, async (runner) => {
      rows = await restoreInto(runner, path, manifest, progress);
    }),
  );
  await connection.close();
  return { takenAt: manifest.takenAt, tables: manifest.tables.length, rows };
}
