import type { Load } from '#contracts';
import type { Database } from '#database';

const LARGE_LOAD = 5000;

/** Claims often follow a large load at once, before the server has noticed that the table grew. */
export async function refreshStatistics(database: Database, table: 'members' | 'spans', load: Load): Promise<void> {
  if (load.tally.added + load.tally.changed >= LARGE_LOAD) await database.execute(`ANALYZE (SKIP_LOCKED) ${table}`);
}
