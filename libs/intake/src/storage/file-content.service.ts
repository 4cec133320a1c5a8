import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import type { ByteSource } from '#bytes';

/** Stored data depends on it: every chunk but the last has this many bytes. */
const CHUNK_BYTES = 1024 ** 2;
/** A reader gets this much between turns of the event loop, so that queries and requests go on meanwhile. */
const SLICE_BYTES = 16 * 1024;

/** Up to this size, handing the work to another thread costs more than doing it. */
const SHORT_BYTES = 64 * 1024;

async function deflate(bytes: Buffer): Promise<Buffer> {
  const options = { level: zlib.constants.Z_BEST_SPEED };
  return bytes.length <= SHORT_BYTES ? zlib.deflateSync(bytes, options) : promisify(zlib.deflate)(bytes, options);
}

/** `size` is that of the whole content. */
async function inflate(deflated: Buffer, size: number): Promise<Buffer> {
  const options = { chunkSize: Math.min(size + 64, CHUNK_BYTES) };
  return size <= SHORT_BYTES ? zlib.inflateSync(deflated, options) : promisify(zlib.inflate)(deflated, options);
}

export interface StoredContent {
  contentId: number;
  size: number;
}

/** Bytes of any length in PostgreSQL, so that processes share no disk. They are deflated, which X12 rewards tenfold. */
@Injectable()
export class FileContentService {
  constructor(private readonly database: DatabaseService) {}

  begin(): ContentWriter {
    return new ContentWriter(this.database);
  }

  /** Reads outside any open transaction, which is then free to write at the same time. */
  source({ contentId, size }: StoredContent): ByteSource {
    let latest: { number: number; bytes: Buffer } | undefined;
    const chunk = async (number: number): Promise<Buffer> => {
      if (latest?.number === number) return latest.bytes;
      const sql = 'SELECT deflated FROM content_chunks WHERE content_id = $1 AND number = $2';
      const row = await this.database.outside(() =>
        this.database.prepared.one<{ deflated: Buffer }>(sql, [contentId, number]),
      );
      const bytes = await inflate(row.deflated, size);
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

/** Whole chunks are stored as they come, and the rest with `keep`. So a short content costs one statement. */
export class ContentWriter {
  size = 0;
  private contentId: number | undefined;
  private chunks = 0;
  private waiting: Buffer[] = [];

  constructor(private readonly database: DatabaseService) {}

  async write(bytes: Buffer): Promise<void> {
    this.waiting.push(bytes);
    this.size += bytes.length;
    while (this.size > (this.chunks + 1) * CHUNK_BYTES) await this.storeChunk({ last: false });
  }

  /** Call it in the transaction that stores what refers to the content. */
  async keep(): Promise<StoredContent> {
    return { contentId: await this.storeChunk({ last: true }), size: this.size };
  }

  /** Drops what was stored unless it was kept, and with it any content that a killed process left behind. */
  async discard(): Promise<void> {
    if (this.contentId === undefined) return;
    await this.database.execute(
      `DELETE FROM contents WHERE NOT kept AND (id = $1 OR started_at < now() - interval '1 day')`,
      [this.contentId],
    );
  }

  private async storeChunk({ last }: { last: boolean }): Promise<number> {
    const bytes = this.waiting.length === 1 ? (this.waiting[0] as Buffer) : Buffer.concat(this.waiting);
    this.waiting = [bytes.subarray(CHUNK_BYTES)];
    const deflated = await deflate(bytes.subarray(0, CHUNK_BYTES));
    const [content, key] =
      this.contentId === undefined
        ? ['INSERT INTO contents (kept) VALUES ($1)', []]
        : ['UPDATE contents SET kept = $1 WHERE id = $4', [this.contentId]];
    const { contentId } = await this.database.prepared.one<{ contentId: number }>(
      `WITH content AS (${content} RETURNING id)
       INSERT INTO content_chunks SELECT id, $2, $3 FROM content RETURNING content_id`,
      [last, this.chunks++, deflated, ...key],
    );
    if (!last) this.contentId = contentId;
    return contentId;
  }
}
