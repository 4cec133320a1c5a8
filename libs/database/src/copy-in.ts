import { type ClientBase, type Connection, Query } from 'pg';

interface CopyingConnection extends Connection {
  sendCopyFromChunk(bytes: Buffer): void;
  endCopyFrom(): void;
}

/**
 * Sends the rows with the statement. pg-copy-streams waits to be asked for them, which is a second round trip, and
 * leaves the server idle while Node is busy. If the statement fails, the protocol has the server drop the rows.
 */
class CopyIn extends Query {
  constructor(sql: string, bytes: Buffer, done: (error: Error | undefined) => void) {
    super(sql, done);
    this.submit = (connection) => {
      const copying = connection as CopyingConnection;
      copying.stream.cork();
      copying.query(sql);
      copying.sendCopyFromChunk(bytes);
      copying.endCopyFrom();
      copying.stream.uncork();
    };
  }

  /** Called by pg when the server asks for the rows. */
  handleCopyInResponse(): void {}
}

/** Loads rows that are in the text format of `COPY`. `target` is a table with its list of columns. */
export function copyIn(client: ClientBase, target: string, text: string | Buffer): Promise<void> {
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  return new Promise((resolve, reject) => {
    client.query(new CopyIn(`COPY ${target} FROM STDIN`, bytes, (error) => (error ? reject(error) : resolve())));
  });
}
