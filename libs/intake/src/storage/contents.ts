import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { Database } from '#database';
import type { ByteSource } from '#x12';

const deflate = promisify(zlib.deflate);
const inflate = promisify(zlib.inflate);

/** Stored data depends on it: every chunk but the last has this many bytes. */
const CHUNK_BYTES = 1024 ** 2;
/** A reader gets this much between turns of the event loop, so that queries and requests go on meanwhile. */
const SLICE_BYTES = 16 * 1024;

export interface StoredContent {
  contentId: number;
  size: number;
}

/** Bytes of any length in PostgreSQL, so that processes share no disk. They are deflated, which X12 rewards tenfold. */
@Injectable()
export class Contents {
  constructor(private readonly database: Database) {}

  async begin(): Promise<ContentWriter> {
    const { id } = await this.database.one<{ id: number }>('INSERT INTO contents DEFAULT VALUES RETURNING id');
    return new ContentWriter(this.database, id);
  }

  /** Call it in the transaction that stores what refers to the content. */
  async keep(contentId: number): Promise<void> {
    await this.database.execute('UPDATE contents SET kept = true WHERE id = $1', [contentId]);
  }

  /** Drops a content unless it was kept, and with it any that a killed process left behind. */
  async discard(contentId: number): Promise<void> {
    await this.database.execute(
      `DELETE FROM contents WHERE NOT kept AND (id = $1 OR started_at < now() - interval '1 day')`,
      [contentId],
    );
  }

  /** Reads outside any open transaction, which is then free to write at the same time. */
  source({ contentId, size }: StoredContent): ByteSource {
    let latest: { number: number; bytes: Buffer } | undefined;
    const chunk = async (number: number): Promise<Buffer> => {
      if (latest?.number === number) return latest.bytes;
      const sql = 'SELECT deflated FROM content_chunks WHERE content_id = $1 AND number = $2';
      const row = await this.database.outside(() => this.database.one<{ deflated: Buffer }>(sql, [contentId, number]));
      const bytes = await inflate(row.deflated, { chunkSize: Math.min(size + 64, CHUNK_BYTES) });
      latest = { number, bytes };
      return bytes;
    };
    async function* read(start: number, end: number): AsyncGenerator<Buffer> {
      for (let at = start; at < Math.min(end, size);) {
        const offset = at % CHUNK_BYTES;
        const bytes = await chunk((at - offset) / CHUNK_BYTES);
        const slice = bytes.subarray(offset, offset + Math.min(SLICE_BYTES, end - at));
        if (slice.length === 0) throw new Error(`Stored content ${contentId} is shorter than its size`);
        at += slice.length;
        yield slice;
        await nextTurn();
      }
    }
    return { size, read };
  }
}

export class ContentWriter {
  size = 0;
  private chunks = 0;
  private waiting: Buffer[] = [];

  constructor(
    private readonly database: Database,
    readonly contentId: number,
  ) {}

  async write(bytes: Buffer): Promise<void> {
    this.waiting.push(bytes);
    this.size += bytes.length;
    while (this.size >= (this.chunks + 1) * CHUNK_BYTES) await this.storeChunk();
  }

  async end(): Promise<StoredContent> {
    if (this.size > this.chunks * CHUNK_BYTES) await this.storeChunk();
    return { contentId: this.contentId, size: this.size };
  }

  private async storeChunk(): Promise<void> {
    const bytes = this.waiting.length === 1 ? (this.waiting[0] as Buffer) : Buffer.concat(this.waiting);
    this.waiting = [bytes.subarray(CHUNK_BYTES)];
    const deflated = await deflate(bytes.subarray(0, CHUNK_BYTES), { level: zlib.constants.Z_BEST_SPEED });
    await this.database.execute('INSERT INTO content_chunks VALUES ($1, $2, $3)', [
      this.contentId,
      this.chunks++,
      deflated,
    ]);
  }
}
