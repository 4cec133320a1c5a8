import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { Refusal } from '#kernel';
import { fileTooLarge } from '../limits';
import type { ByteSource } from './byte-source';

const MAX_ENTRIES = 10_000;
const NOT_CONTENT = /\/$|^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/i;
const OFFICE_DOCUMENT = /^(\[Content_Types\]\.xml|mimetype)$/;

export function damagedArchive(kind: 'zip' | 'gzip', cause: string): Refusal {
  const message = `The ${kind} archive is damaged or cut short (${cause}). Pack it and send it again.`;
  return new Refusal('DAMAGED_ARCHIVE', message, 'invalid');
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

/** The files of a zip, in the order of its directory. */
export async function* zipEntries(source: ByteSource, maxBytes: number) {
  const reader = new SourceReader(source);
  const refuse = (error: unknown): never => {
    if (error instanceof Refusal || error === reader.failure) throw error;
    throw damagedArchive('zip', (error as Error).message);
  };
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await yauzl.fromRandomAccessReaderPromise(reader, source.size, options).catch(refuse);

  async function* content(entry: yauzl.Entry): AsyncGenerator<Buffer> {
    try {
      let checksum = 0;
      for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw new Error('a checksum is wrong');
    } catch (error) {
      refuse(error);
    }
  }

  for (const entry of await directory(zip, maxBytes).catch(refuse)) {
    yield { name: nameOf(entry), chunks: content(entry) };
  }
}

async function directory(zip: yauzl.ZipFile, maxBytes: number): Promise<yauzl.Entry[]> {
  const refusal = (message: string) => new Refusal('NOT_X12', message, 'invalid');
  if (zip.entryCount > MAX_ENTRIES) throw refusal('The zip holds more than 10,000 files. Send fewer at a time.');
  const entries: yauzl.Entry[] = [];
  let bytes = 0;
  for await (const entry of zip.eachEntry()) {
    if (OFFICE_DOCUMENT.test(nameOf(entry))) {
      throw refusal('This is an Excel workbook or another office document, not an X12 file.');
    }
    if (entry.isEncrypted()) throw refusal('The zip is protected by a password. Send it without one.');
    if ((bytes += entry.uncompressedSize) > maxBytes) throw fileTooLarge('unpacks to');
    if (!NOT_CONTENT.test(nameOf(entry))) entries.push(entry);
  }
  if (entries.length === 0) throw refusal('The zip holds no files.');
  return entries;
}

/** Only ever shown, never used as a path. */
function nameOf(entry: yauzl.Entry): string {
  const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
  return name.replace(/\p{C}/gu, '?').slice(-200);
}
