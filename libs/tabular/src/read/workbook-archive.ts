import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, openPromise, type ZipFile } from 'yauzl';
import { Refusal } from '#kernel';
import { decodeText } from './decode';
import { type TableSource, tooLarge, unreadable } from './source';

const MAX_PARTS = 10_000;
const MAX_TEXT_BETWEEN_TAGS = 1024 ** 2;
const MAX_DEPTH = 100;

export type Attributes = Record<string, string | undefined>;

/** Tags are named without their namespace prefix. `text` is what stood just before the closing tag. */
export interface XmlListener {
  open?(tag: string, attributes: Attributes): void;
  close?(tag: string, text: string): void;
}

/** The zip of XML parts that an .xlsx file is. */
export class WorkbookArchive {
  private constructor(
    readonly name: string,
    private readonly zip: ZipFile,
    private readonly parts: Map<string, Entry>,
  ) {}

  /** The declared sizes can be trusted: yauzl fails a part as soon as it unpacks past its own. */
  static async open(source: TableSource, maxBytes: number): Promise<WorkbookArchive> {
    let zip: ZipFile | undefined;
    try {
      const options = { autoClose: false, validateEntrySizes: true };
      zip = await ('bytes' in source ? fromBufferPromise(source.bytes, options) : openPromise(source.path, options));
      if (zip.entryCount > MAX_PARTS) throw unreadable(source.name, 'is a zip archive, not a workbook');
      const parts = new Map<string, Entry>();
      let unpacked = 0;
      for await (const entry of zip.eachEntry()) {
        if ((unpacked += entry.uncompressedSize) > maxBytes) throw tooLarge(source.name, 'unpacks past', maxBytes);
        parts.set(entry.fileName.toLowerCase(), entry);
      }
      return new WorkbookArchive(source.name, zip, parts);
    } catch (error) {
      zip?.close();
      throw error instanceof Refusal ? error : damaged(source.name);
    }
  }

  has(part: string): boolean {
    return this.parts.has(part.toLowerCase());
  }

  /** Parses a part that is kept in memory, and so has a limit of its own. */
  async read(part: string, maxBytes: number, listener: XmlListener): Promise<void> {
    const size = this.parts.get(part.toLowerCase())?.uncompressedSize ?? 0;
    if (size > maxBytes) throw tooLarge(this.name, 'holds more text or formatting than', maxBytes);
    const steps = this.stream(part, listener);
    while (!(await steps.next()).done);
  }

  /** Parses a part, pausing after each chunk so that the caller can pass on what the listener gathered. */
  async *stream(part: string, listener: XmlListener): AsyncGenerator<void> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw damaged(this.name);
    const parser = new SaxesParser();
    let text = '';
    let sinceTag = 0;
    let depth = 0;
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('opentag', (tag) => {
      if (++depth > MAX_DEPTH) throw damaged(this.name);
      [text, sinceTag] = ['', 0];
      listener.open?.(localName(tag.name), tag.attributes);
    });
    parser.on('closetag', (tag) => {
      depth--;
      listener.close?.(localName(tag.name), text);
    });
    try {
      for await (const chunk of decodeText(this.unpack(entry))) {
        if ((sinceTag += chunk.length) > MAX_TEXT_BETWEEN_TAGS) throw damaged(this.name);
        parser.write(chunk);
        yield;
      }
      parser.close();
    } catch (error) {
      throw error instanceof Refusal ? error : damaged(this.name);
    }
  }

  close(): void {
    this.zip.close();
  }

  /** yauzl leaves the checksum to us. Without it, a damaged byte can pass for another digit. */
  private async *unpack(entry: Entry): AsyncGenerator<Buffer> {
    let checksum = 0;
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw damaged(this.name);
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

export function damaged(name: string): Refusal {
  return unreadable(name, 'is a damaged workbook. Open it in a spreadsheet and save it again as .xlsx or CSV');
}
