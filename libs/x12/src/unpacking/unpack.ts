import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { type ByteSource, CHUNK_BYTES } from '#bytes';
import { MAX_FILE_BYTES, fileTooLarge } from '../limits';
import { HEAD_BYTES, binaryKind } from './file-kind';
import { damagedArchive, zippedFiles } from './zipped-files';

/** The file itself, or one file of its archive. Read `chunks` before asking for the next part. */
export interface Part {
  /** Its name in a zip. */
  name: string | null;
  head: Buffer;
  chunks: AsyncIterable<Buffer>;
}

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

const MAX_GZIP_DEPTH = 3;

export async function* unpack(source: ByteSource, maxBytes = MAX_FILE_BYTES): AsyncGenerator<Part> {
  if (source.size > maxBytes) throw fileTooLarge('is');
  let unpacked = 0;
  async function* counted(chunks: Chunks): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if ((unpacked += chunk.length) > maxBytes) throw fileTooLarge('unpacks to');
      yield chunk;
    }
  }

  const { head } = await withHead(source.read(0, Math.min(HEAD_BYTES, source.size)));
  const isZip = binaryKind(head) === 'a zip archive';
  const entries = isZip ? await zippedFiles(source, maxBytes) : [{ name: null, chunks: source.read(0, source.size) }];
  for (const { name, chunks } of entries) {
    let part = await withHead(chunks);
    for (let depth = 0; depth < MAX_GZIP_DEPTH && binaryKind(part.head) === 'a gzip archive'; depth++) {
      part = await withHead(gunzip(part.chunks));
    }
    yield { name, head: part.head, chunks: counted(part.chunks) };
  }
}

async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    const fromZlib = (error as NodeJS.ErrnoException).code?.startsWith('Z_');
    throw fromZlib ? damagedArchive('gzip', (error as Error).message) : error;
  }
}

/** Looks at the first bytes without using them up. */
async function withHead(chunks: Chunks): Promise<{ head: Buffer; chunks: AsyncIterable<Buffer> }> {
  const rest = (async function* () {
    yield* chunks;
  })();
  const first: Buffer[] = [];
  for (let length = 0; length < HEAD_BYTES;) {
    const next = await rest.next();
    if (next.done) break;
    first.push(next.value);
    length += next.value.length;
  }
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield* first;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { head: Buffer.concat(first).subarray(0, HEAD_BYTES), chunks: all() };
}
