import { createReadStream, createWriteStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { type Rig, secondsOf } from '../rig';

/** The tables that intake fills in proportion to the lines. */
const TABLES = ['contents', 'content_chunks', 'file_results', 'claims'];

/** The seconds that a bare COPY takes to put the same finished rows into the same tables. */
export async function floor(finished: Rig, empty: Rig): Promise<number> {
  let seconds = 0;
  const path = join(finished.folder, 'rows.copy');
  for (const table of TABLES) {
    await finished.withClient((client) =>
      pipeline(client.query(copyTo(`COPY ${table} TO STDOUT`)), createWriteStream(path)),
    );
    seconds += await empty.withClient((client) =>
      secondsOf(() =>
        pipeline(
          createReadStream(path, { highWaterMark: 2 ** 20 }),
          client.query(copyFrom(`COPY ${table} FROM STDIN`)),
        ),
      ),
    );
  }
  rmSync(path);
  return seconds;
}
