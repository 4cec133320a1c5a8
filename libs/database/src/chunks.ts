import { promisify } from 'node:util';
import { constants, gunzip, gzip } from 'node:zlib';
import type { DatabaseService } from './database.service';

const pack = promisify(gzip);
const unpack = promisify(gunzip);

const CHUNKS_IN_A_READ = 32;

/** Documents of any size, in a table with the columns `key`, `position` and `content`. Each chunk comes back as it was given. */
export class Chunks {
  constructor(
    private readonly database: DatabaseService,
    private readonly table: string,
    private readonly key: string,
  ) {}

  /** Joins the open transaction. */
  async store(id: number, chunks: AsyncIterable<Buffer | string>): Promise<void> {
    let position = 0;
    const insert = async (packed: Promise<Buffer> | undefined): Promise<void> => {
      if (!packed) return;
      const sql = `INSERT INTO ${this.table} (${this.key}, position, content) VALUES ($1, $2, $3)`;
      await this.database.execute(sql, [id, position++, await packed]);
    };
    // One chunk is packed on another thread while the next is made.
    let packing: Promise<Buffer> | undefined;
    for await (const chunk of chunks) {
      await insert(packing);
      packing = pack(chunk, { level: constants.Z_BEST_SPEED });
    }
    await insert(packing);
  }

  /** It holds no connection between chunks, so a slow download holds up nobody. */
  async *read(id: number): AsyncGenerator<Buffer> {
    const sql = `SELECT content FROM ${this.table} WHERE ${this.key} = $1 AND position >= $2 AND position < $3 ORDER BY position`;
    for (let from = 0; ; from += CHUNKS_IN_A_READ) {
      const rows = await this.database.query<{ content: Buffer }>(sql, [id, from, from + CHUNKS_IN_A_READ]);
      for (const { content } of rows) yield await unpack(content, { chunkSize: 128 * 1024 });
      if (rows.length < CHUNKS_IN_A_READ) return;
    }
  }
}
