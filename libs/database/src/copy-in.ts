import type { ClientBase } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';

/** Loads rows that are in the text format of `COPY`. `target` is a table with its list of columns. */
export function copyIn(client: ClientBase, target: string, text: string | Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    const stream = client.query(copyFrom(`COPY ${target} FROM STDIN`));
    stream.on('finish', resolve).on('error', (error) => {
      // If the server refuses a row while the rest is still being sent, pg-copy-streams drops its connection and
      // then throws, where nothing can catch it, when it comes to write the end.
      stream._final = () => {};
      reject(error);
    });
    stream.end(text);
  });
}
