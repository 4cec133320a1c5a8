import { isUtf8 } from 'node:buffer';
import { decode, getDecoder } from 'iconv-lite';

/** Stands for bytes in no encoding that we know. A cell that holds it is refused. */
export const UNREADABLE = '\ufffd';

const LONGEST_HELD_RUN = 64 * 1024;

/** By its mark, or else by the zero byte beside every ASCII letter. */
export function utf16Encoding(head: Buffer): 'utf16le' | 'utf16be' | undefined {
  if (head.length < 4) return undefined;
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] && !head[1] && head[2] && !head[3])) return 'utf16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || (!head[0] && head[1] && !head[2] && head[3])) return 'utf16be';
  return undefined;
}

/** Text from UTF-16, UTF-8 or Windows-1252, or from the mix of the last two that editing on two systems leaves. */
export async function* decodeText(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    if (!decoder) {
      const encoding = utf16Encoding(chunk);
      decoder = encoding ? getDecoder(encoding) : new EightBitDecoder();
    }
    // Marks turn up mid-file when files are joined; Ctrl-Z ends a DOS file.
    yield decoder.write(chunk).replaceAll('\ufeff', '').replaceAll('\x1a', '');
  }
  const rest = decoder?.end();
  if (rest) yield rest;
}

interface Decoder {
  write(chunk: Buffer): string;
  end(): string | undefined;
}

class EightBitDecoder implements Decoder {
  private held = Buffer.alloc(0);

  write(chunk: Buffer): string {
    const bytes = Buffer.concat([this.held, chunk]);
    // A run of non-ASCII bytes is judged whole, so one that reaches the chunk's end waits for the next.
    const afterLastAscii = bytes.findLastIndex((byte) => byte < 0x80) + 1;
    const cut = bytes.length - afterLastAscii > LONGEST_HELD_RUN ? bytes.length : afterLastAscii;
    this.held = bytes.subarray(cut);
    return decodeRuns(bytes.subarray(0, cut));
  }

  end(): string {
    return decodeRuns(this.held);
  }
}

function decodeRuns(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const runBytes = Buffer.from(run, 'latin1');
    // In Windows-1252, the É’ of JOSÉ’S happens to be valid UTF-8 for a phonetic symbol.
    if (isUtf8(runBytes) && !/^\xc9[\x91-\x94\xa0]$/.test(run)) return runBytes.toString('utf8');
    // Western text has no four accented letters in a row: this is some other code page.
    return run.replaceAll('\xa0', '').length < 4 ? decode(runBytes, 'windows-1252') : UNREADABLE;
  });
}
