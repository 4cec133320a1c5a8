import type { DatabaseService } from '#database';
import type { ImportRun } from '#reference';

const LARGE_LOAD = 5000;

/** Claims often follow a large load at once, before the server has noticed that the table grew. */
export async function refreshStatistics(
  database: DatabaseService,
  table: 'members' | 'spans',
  run: ImportRun,
): Promise<void> {
  if (run.counts.added + run.counts.changed >= LARGE_LOAD) await database.execute(`ANALYZE (SKIP_LOCKED) ${table}`);
}
