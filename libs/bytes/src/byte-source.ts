import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer as readAll } from 'node:stream/consumers';
import { Refusal } from '#kernel';

/** Bytes that can be read again and from any point, as a zip needs. */
export interface ByteSource {
  size: number;
  /** From `start` up to, but without, `end`. */
  read(start: number, end: number): AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** Small enough that what is made from one chunk dies young. */
export const CHUNK_BYTES = 64 * 1024;

export function bufferSource(content: Buffer | string, chunkBytes = CHUNK_BYTES): ByteSource {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return {
    size: bytes.length,
    *read(start, end) {
      for (let at = start; at < end; at += chunkBytes) yield bytes.subarray(at, Math.min(at + chunkBytes, end));
    },
  };
}

export async function openFileSource(path: string): Promise<ByteSource> {
  const unreadable = (why: string) => new Refusal('FILE_UNREADABLE', `Cannot read ${path}: ${why}.`, 'invalid');
  const explain = (error: NodeJS.ErrnoException): never => {
    const causes: Record<string, string> = { ENOENT: 'there is no such file', EACCES: 'permission denied' };
    throw unreadable(causes[error.code ?? ''] ?? error.message);
  };
  const status = await stat(path).catch(explain);
  if (status.isDirectory()) throw unreadable('it is a folder. Name the files in it');
  // A pipe can be read only once.
  if (!status.isFile()) return bufferSource(await readAll(createReadStream(path)).catch(explain));
  return {
    size: status.size,
    async *read(start, end) {
      try {
        if (start < end) yield* createReadStream(path, { start, end: end - 1, highWaterMark: CHUNK_BYTES });
      } catch (error) {
        explain(error as NodeJS.ErrnoException);
      }
    },
  };
}
