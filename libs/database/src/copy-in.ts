import { finished } from 'node:stream/promises';
import type { ClientBase } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';

/** Loads rows that are in the text format of `COPY`. `target` is a table with its list of columns. */
export function copyIn(client: ClientBase, target: string, text: string | Buffer): Promise<void> {
  return finished(client.query(copyFrom(`COPY ${target} FROM STDIN`)).end(text));
}
