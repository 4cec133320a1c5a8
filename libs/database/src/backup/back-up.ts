import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type Client, escapeIdentifier } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import type { Progress } from '#kernel';
import type { DatabaseService } from '../database.service';
import { type BackupSummary, countRows, frame, type Manifest, SIGNATURE } from './archive';
import { storedTables, withColumns } from './catalog';

const FRAME_BYTES = 4 * 1024 * 1024;

async function openSnapshot(session: Client): Promise<Manifest> {
  const names = (await storedTables(session)).map(({ name }) => escapeIdentifier(name));
  // Before the snapshot, since a migration that committed after it would not be hidden by it.
  await session.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; LOCK ${names.join(', ')} IN ACCESS SHARE MODE`);
  const migrations = await session.query<{ name: string }>('SELECT name FROM migrations ORDER BY id');
  // Sequences ignore snapshots. Read after this one began, each is at or past every number in it.
  const sequences = await session.query<Manifest['sequences'][number]>(
    'SELECT sequencename AS name, last_value::text AS value FROM pg_sequences WHERE schemaname = current_schema()',
  );
  return {
    takenAt: new Date().toISOString(),
    migrations: migrations.rows.map(({ name }) => name),
    tables: await storedTables(session),
    sequences: sequences.rows,
  };
}

async function* wholeRows(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pending: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    const end = size >= FRAME_BYTES ? chunk.lastIndexOf('\n') + 1 : 0;
    if (end > 0) {
      yield Buffer.concat([...pending, chunk.subarray(0, end)]);
      [pending, size] = [[], 0];
    }
    pending.push(chunk.subarray(end));
    size += chunk.length - end;
  }
  if (size > 0) yield Buffer.concat(pending);
}

/** Writes every table and sequence as they stood at one moment, while work goes on. */
export async function backUp(database: DatabaseService, target: Writable, progress?: Progress): Promise<BackupSummary> {
  const session = await database.openSession();
  try {
    const manifest = await openSnapshot(session);
    let rows = 0;
    const content = async function* (): AsyncGenerator<Buffer> {
      yield Buffer.concat([SIGNATURE, frame(Buffer.from(JSON.stringify(manifest)))]);
      for (const table of manifest.tables) {
        for await (const batch of wholeRows(session.query(copyTo(`COPY ${withColumns(table)} TO STDOUT`)))) {
          rows += countRows(batch);
          progress?.(rows, undefined, 'Rows saved');
          yield frame(batch);
        }
        yield frame(Buffer.alloc(0));
      }
    };
    await pipeline(content(), createGzip({ level: 1 }), target);
    return { takenAt: manifest.takenAt, tables: manifest.tables.length, rows };
  } finally {
    await session.end();
  }
}
