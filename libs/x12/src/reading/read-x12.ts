import { type ByteSource, decodeText } from '#bytes';
import { Refusal } from '#kernel';
import { binaryKind, textKind } from '../unpacking/file-kind';
import { type Part, unpack } from '../unpacking/unpack';
import { EnvelopeReader } from './envelope-reader';
import type { X12Event } from './envelopes';
import type { ProblemLevel } from './problem';
import type { X12ReadOptions } from './read-options';
import { Tokenizer } from './tokenizer';

const LOOKS_LIKE_SEGMENTS = /ISA([^A-Z0-9])\d\d\1|(?:CLM|SV[12]|NM1|INS|CLP)([^A-Z0-9])(?:.{0,40}?\2){3}/;

/**
 * Reads X12 in any ordinary form, in constant memory, and yields what each chunk of it holds.
 * Throws a `Refusal` when the file as a whole is no good: not X12, a damaged archive, or past a limit.
 */
export async function* readX12(source: ByteSource, options: X12ReadOptions): AsyncGenerator<X12Event[]> {
  const reader = new FileReader(options);
  for await (const part of unpack(source, options.maxBytes)) yield* reader.read(part);
  if (!reader.foundX12) throw new Refusal('NOT_X12', 'None of the files in the zip is an X12 file.', 'invalid');
}

class FileReader {
  private readonly events: X12Event[] = [];
  private readonly envelopes: EnvelopeReader;
  private segments = 0;
  private rejectedText = false;

  constructor(options: X12ReadOptions) {
    this.envelopes = new EnvelopeReader(options, this.events);
  }

  get foundX12(): boolean {
    return this.envelopes.interchanges > 0 || this.rejectedText;
  }

  async *read(part: Part): AsyncGenerator<X12Event[]> {
    const interchangesBefore = this.envelopes.interchanges;
    let kind = binaryKind(part.head);
    const tokenizer: Tokenizer = new Tokenizer(
      {
        beginInterchange: (isa, irregular) => this.envelopes.begin(isa, irregular, part.name),
        segment: (segment) => this.envelopes.add(segment),
        strayText: (text, last) => {
          const isAllThereIs = last && this.envelopes.interchanges === interchangesBefore;
          if (isAllThereIs && !LOOKS_LIKE_SEGMENTS.test(text)) kind = textKind(text);
          else this.strayText(text, tokenizer.gaveUp, tokenizer.segments);
        },
      },
      this.segments,
    );
    for await (const text of decodeText(part.chunks, { wrapped: true })) {
      if (kind || tokenizer.gaveUp) break;
      tokenizer.push(text);
      if (this.events.length > 0) yield this.events.splice(0);
    }
    tokenizer.end();
    this.envelopes.endWithoutTrailer();
    this.segments = tokenizer.segments;
    const foundNothing = this.envelopes.interchanges === interchangesBefore && this.events.length === 0;
    if (foundNothing) this.notX12(part, kind);
    yield this.events.splice(0);
  }

  private strayText(text: string, gaveUp: boolean, segment: number): void {
    const where = segment === 0 ? 'at the start of the file' : `after segment ${segment}`;
    if (LOOKS_LIKE_SEGMENTS.test(text)) {
      const cause = 'their ISA is missing, damaged or cut short';
      this.report('interchange', segment, `Segments ${where} are outside any interchange and were not read: ${cause}.`);
    } else if (gaveUp) {
      this.report('interchange', segment, `More than 64 KB ${where} is not X12. Nothing after that was read.`);
    } else {
      this.report('warning', segment, `Text ${where} is not X12 and was ignored.`);
    }
  }

  private notX12({ name }: Part, kind: string | undefined): void {
    if (name === null) {
      if (!kind) throw new Refusal('EMPTY_FILE', 'The file is empty.', 'invalid');
      throw new Refusal('NOT_X12', `This is not an X12 file: it is ${kind}.`, 'invalid');
    }
    // An archive or unreadable text may hold claims; a covering letter does not.
    const level = /archive|encrypted|EBCDIC|UTF-32/.test(kind ?? '') ? 'interchange' : 'warning';
    this.report(level, this.segments, `"${name}" in the zip was not read: it is ${kind ?? 'empty'}.`);
  }

  private report(level: ProblemLevel, segment: number, message: string): void {
    this.rejectedText ||= level === 'interchange';
    this.events.push({ kind: 'problem', problem: { level, segment, message } });
  }
}
