import { isAscii, isUtf8 } from 'node:buffer';

/** Stands for what could not be read as a character. */
export const UNREADABLE = '\ufffd';

export interface EightBitOptions {
  /** Lines may have been wrapped by bytes, and so break inside a character. */
  wrapped?: boolean;
  /**
   * Bytes that look like another code page become `UNREADABLE`.
   * Not for a format whose delimiters may lie beyond ASCII: a row of them looks the same.
   */
  markOtherCodePages?: boolean;
}

/** Bytes 0x80 to 0x9F. Above them Windows-1252 agrees with Unicode. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const NOT_IN_WINDOWS_1252 = /[\x81\x8d\x8f\x90\x9d]/g;

// These patterns are for strings that hold one byte in each character. A run is a row of bytes beyond ASCII.
const RUN = /[\x80-\xff]+/g;
const WRAPPED_RUN = /[\x80-\xff]+(?:\r?\n[\x80-\xbf][\x80-\xff]*)*/g;
const LINE_BREAKS = /[\r\n]/g;
/** In Windows-1252, an accented capital vowel and then a quote, dash, ellipsis or no-break space. It is valid UTF-8 too. */
const CAPITAL_AND_MARK = /^[\xc8-\xcf\xd2-\xd6\xd9-\xdc][\x85\x91-\x94\x96\x97\xa0]$/;
/** Those of them that, as UTF-8, would be phonetic symbols. */
const NEVER_UTF8 = /^\xc9[\x91\x92\xa0]$/;
/** The UTF-8 that is believed even beside Windows-1252: Western letters, punctuation and a byte-order mark. */
const WESTERN_UTF8_OR_SPECIAL = /[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|\xef\xbb\xbf|[\x80-\x9f]/g;

/** Enough for two letters, each behind a line break. */
const CONTEXT_BYTES = 6;
const LONGEST_HELD = 64 * 1024;

/** UTF-8 where a run of bytes is UTF-8, else Windows-1252. */
export class EightBitDecoder {
  private held = '';
  private before = '';

  constructor(private readonly options: EightBitOptions) {}

  write(chunk: Buffer): string {
    const bytes = this.held + chunk.toString('latin1');
    if (this.held === '' && isAscii(chunk)) return this.passed(bytes);
    // A run is judged whole and by what follows it, so one that reaches the chunk's end waits for the next.
    const lastPlain = chunk.findLastIndex((byte) => byte < 0x80 && byte !== 0x0a && byte !== 0x0d);
    const afterPlain = lastPlain < 0 ? 0 : this.held.length + lastPlain + 1;
    const waits = /[\x80-\xff]/.test(bytes.slice(afterPlain));
    let cut = waits ? afterPlain : bytes.length;
    if (bytes.length - cut > LONGEST_HELD) cut = lastCharacterStart(bytes);
    this.held = bytes.slice(cut);
    return this.decode(bytes.slice(0, cut));
  }

  end(): string {
    return this.decode(this.held);
  }

  private decode(bytes: string): string {
    const { wrapped, markOtherCodePages } = this.options;
    const unwrapped = (some: string) => (wrapped ? some.replace(LINE_BREAKS, '') : some);
    const text = bytes.replace(wrapped ? WRAPPED_RUN : RUN, (run: string, at: number) => {
      const joined = unwrapped(run);
      const isCapitalAndMark = () => {
        const before = unwrapped(this.lastOf(bytes.slice(Math.max(at - CONTEXT_BYTES, 0), at)));
        const after = unwrapped(bytes.slice(at + run.length, at + run.length + 3));
        return NEVER_UTF8.test(joined) || isInCapitals(before, after);
      };
      const utf8 = joined.length > 1 && Buffer.from(joined, 'latin1');
      if (utf8 && isUtf8(utf8) && !(CAPITAL_AND_MARK.test(joined) && isCapitalAndMark())) return utf8.toString();
      const western = fromWindows1252(run);
      return markOtherCodePages ? withOtherCodePagesMarked(western) : western;
    });
    this.passed(bytes);
    return text;
  }

  private passed(bytes: string): string {
    this.before = this.lastOf(bytes.slice(-CONTEXT_BYTES));
    return bytes;
  }

  private lastOf(bytes: string): string {
    return (this.before + bytes).slice(-CONTEXT_BYTES);
  }
}

/** Tells the É’ of DÉ’ANDRE and JOSÉ’s from the ɔ of Kɔfi, which UTF-8 writes as Windows-1252 writes É”. */
function isInCapitals(before: string, after: string): boolean {
  return /[A-Z]{2}$/.test(before) || (/[A-Z]$/.test(before) && !/^[a-z]/.test(after));
}

function fromWindows1252(run: string): string {
  return run.replace(WESTERN_UTF8_OR_SPECIAL, (found) =>
    found.length === 1 ? WINDOWS_1252.charAt(found.charCodeAt(0) - 0x80) : Buffer.from(found, 'latin1').toString(),
  );
}

/** Western text has no four accented letters in a row. */
function withOtherCodePagesMarked(run: string): string {
  return run.replaceAll('\xa0', '').length < 4 ? run.replace(NOT_IN_WINDOWS_1252, UNREADABLE) : UNREADABLE;
}

/** So that a run too long to hold is not cut inside a character of UTF-8. */
function lastCharacterStart(bytes: string): number {
  return bytes.length - (/[\xc2-\xf4][\x80-\xbf\r\n]{0,9}$/.exec(bytes.slice(-10))?.[0].length ?? 0);
}
