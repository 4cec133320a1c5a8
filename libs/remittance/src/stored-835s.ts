import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { constants, gunzip, gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { Database } from '#database';

const pack = promisify(gzip);
const unpack = promisify(gunzip);

const CHUNKS_IN_A_READ = 32;

/** The bytes of each 835, in chunks, so that its size never matters. */
@Injectable()
export class Stored835s {
  constructor(private readonly database: Database) {}

  /** Joins the open transaction. Each text must end with a whole segment. */
  async store(paymentId: number, texts: AsyncIterable<string>): Promise<{ bytes: number; sha256: string }> {
    const hash = createHash('sha256');
    let bytes = 0;
    let position = 0;
    const insert = async (packed: Promise<Buffer> | undefined): Promise<void> => {
      if (!packed) return;
      const sql = 'INSERT INTO remittance_chunks (payment_id, position, content) VALUES ($1, $2, $3)';
      await this.database.execute(sql, [paymentId, position++, await packed]);
    };
    // One chunk is packed on another thread while the next is made.
    let packing: Promise<Buffer> | undefined;
    for await (const text of texts) {
      await insert(packing);
      const chunk = Buffer.from(text, 'latin1');
      hash.update(chunk);
      bytes += chunk.length;
      packing = pack(chunk, { level: constants.Z_BEST_SPEED });
    }
    await insert(packing);
    return { bytes, sha256: hash.digest('hex') };
  }

  /** It holds no connection between chunks, so a slow download holds up nobody. */
  async *read(paymentId: number): AsyncGenerator<Buffer> {
    for (let from = 0; ; from += CHUNKS_IN_A_READ) {
      const rows = await this.database.query<{ content: Buffer }>(
        'SELECT content FROM remittance_chunks WHERE payment_id = $1 AND position >= $2 AND position < $3 ORDER BY position',
        [paymentId, from, from + CHUNKS_IN_A_READ],
      );
      for (const { content } of rows) yield await unpack(content, { chunkSize: 128 * 1024 });
      if (rows.length < CHUNKS_IN_A_READ) return;
    }
  }
}
