import { EightBitDecoder, type EightBitOptions } from './eight-bit-decoder';

const HEAD_BYTES = 4;

interface Decoder {
  write(chunk: Buffer): string;
  end(): string;
}

/** By its mark, or else by the zero byte beside every ASCII letter. */
export function utf16Encoding(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const start = head.toString('latin1', 0, HEAD_BYTES);
  if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) return 'utf-16le';
  if (/^(\xfe\xff|(\0[^\0]){2})/.test(start)) return 'utf-16be';
  return undefined;
}

/**
 * Text from UTF-16, UTF-8 or Windows-1252, or from the mix of the last two that joining or editing files leaves.
 * Any cut of the bytes into chunks gives the same text. Byte-order marks are kept, since each format has its own padding.
 */
export async function* decodeText(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  options: EightBitOptions = {},
): AsyncGenerator<string> {
  const decoderFor = (head: Buffer): Decoder => {
    const encoding = utf16Encoding(head);
    return encoding ? utf16Decoder(encoding) : new EightBitDecoder(options);
  };
  let decoder: Decoder | undefined;
  let head = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (decoder) yield decoder.write(chunk);
    else if ((head = Buffer.concat([head, chunk])).length >= HEAD_BYTES) yield (decoder = decoderFor(head)).write(head);
  }
  const rest = decoder ? decoder.end() : (decoder = decoderFor(head)).write(head) + decoder.end();
  if (rest) yield rest;
}

function utf16Decoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  let size = 0;
  return {
    write(chunk) {
      size += chunk.length;
      return decoder.decode(chunk, { stream: true });
    },
    // An odd last byte is a line break or Ctrl-Z that an 8-bit program added.
    end: () => (size % 2 === 0 ? decoder.decode() : ''),
  };
}
