import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { Refusal } from '#kernel';
import type { ByteSource } from './byte-source';

const MAX_ENTRIES = 10_000;

export interface ZipEntry {
  /** As it was sent: never use it as a path. */
  name: string;
  /** Unpacked. It can be trusted, since reading fails as soon as it is passed. */
  size: number;
  encrypted: boolean;
  /** The name is absolute, or climbs out of the archive. */
  escapes: boolean;
  read(): AsyncGenerator<Buffer>;
}

/** What one kind of archive may hold, and how its sender is told of a fault. */
export interface ZipPolicy {
  /** For all of the entries together, unpacked. */
  maxBytes: number;
  /** Throws for an entry that this kind of archive may not hold. */
  check(entry: ZipEntry): void;
  tooManyEntries(): Refusal;
  tooLarge(): Refusal;
  damaged(cause: string): Refusal;
}

/** The entries of a zip, in the order of its directory. Nothing is left open between reads. */
export async function readZip(source: ByteSource, policy: ZipPolicy): Promise<ZipEntry[]> {
  const reader = new SourceReader(source);
  const explained = (error: unknown) =>
    error instanceof Refusal || error === reader.failure ? error : policy.damaged((error as Error).message);

  /** yauzl leaves the checksum to us. Without it, a damaged byte can pass for another digit. */
  async function* content(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
    try {
      let checksum = 0;
      for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw new Error('a checksum is wrong');
    } catch (error) {
      throw explained(error);
    }
  }

  try {
    const options = { lazyEntries: true, autoClose: false, decodeStrings: false, validateEntrySizes: true };
    const zip = await yauzl.fromRandomAccessReaderPromise(reader, source.size, options);
    if (zip.entryCount > MAX_ENTRIES) throw policy.tooManyEntries();
    const entries: ZipEntry[] = [];
    let bytes = 0;
    for await (const listed of zip.eachEntry()) {
      const entry = { ...describe(listed), read: () => content(zip, listed) };
      policy.check(entry);
      if ((bytes += entry.size) > policy.maxBytes) throw policy.tooLarge();
      entries.push(entry);
    }
    return entries;
  } catch (error) {
    throw explained(error);
  }
}

function describe(entry: yauzl.Entry): Omit<ZipEntry, 'read'> {
  const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
  const escapes = yauzl.validateFileName(name) !== null;
  return { name, size: entry.uncompressedSize, encrypted: entry.isEncrypted(), escapes };
}

class SourceReader extends yauzl.RandomAccessReader {
  /** A failure of the storage under the archive, which must not be taken for damage to it. */
  failure: unknown;

  constructor(private readonly source: ByteSource) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.range(start, Math.min(end, this.source.size)), { objectMode: false });
  }

  private async *range(start: number, end: number): AsyncGenerator<Buffer> {
    try {
      yield* this.source.read(start, end);
    } catch (error) {
      throw (this.failure = error);
    }
  }
}
