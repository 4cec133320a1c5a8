import type { ImportRun } from '#reference';
import type { DatabaseService } from '#database';

const LARGE_LOAD = 5000;

/** Claims often follow a large load at once, before the server has noticed that the table grew. */
export async function refreshStatistics(
  database: DatabaseService,
  table: 'members' | 'spans',
  load: ImportRun,
): Promise<void> {
  if (load.tally.added + load.tally.changed >= LARGE_LOAD) await database.execute(`ANALYZE (SKIP_LOCKED) ${table}`);
}
