import { isAscii } from 'node:buffer';

export interface Decoder {
  decode(chunk: Buffer): string;
  end(): string;
}

/** Chooses by the first bytes. Any cut of the bytes into chunks gives the same text. */
export function decoderFor(head: Buffer): Decoder {
  const encoding = utf16Order(head);
  if (!encoding) return new EightBitDecoder();
  const decoder = new TextDecoder(encoding);
  return { decode: (chunk) => decoder.decode(chunk, { stream: true }), end: () => decoder.decode() };
}

function utf16Order(head: Buffer): string | undefined {
  const start = head.toString('latin1');
  if (start.startsWith('\xff\xfe') || /^([^\0]\0){8}/.test(start)) return 'utf-16le';
  if (start.startsWith('\xfe\xff') || /^(\0[^\0]){8}/.test(start)) return 'utf-16be';
  return undefined;
}

/** Bytes 0x80 to 0x9F. Above them Windows-1252 agrees with Unicode. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A line wrapped by bytes may break inside a character. */
const FOLLOWER = '(?:\r?\n)?[\x80-\xbf]';
const NOT_ASCII = new RegExp(
  `[\xc2-\xdf]${FOLLOWER}|[\xe0-\xef](?:${FOLLOWER}){2}|[\xf0-\xf4](?:${FOLLOWER}){3}|[\x80-\x9f]`,
  'g',
);
const MAY_CONTINUE = /[\xc2-\xf4][\x80-\xbf\r\n]{0,8}$/;

/** UTF-8 where the bytes are UTF-8, else Windows-1252: joined files can hold both. */
class EightBitDecoder implements Decoder {
  private held = '';

  decode(chunk: Buffer): string {
    if (this.held === '' && isAscii(chunk)) return chunk.toString('latin1');
    const bytes = this.held + chunk.toString('latin1');
    this.held = MAY_CONTINUE.exec(bytes.slice(-9))?.[0] ?? '';
    return toCharacters(bytes.slice(0, bytes.length - this.held.length));
  }

  end(): string {
    return toCharacters(this.held);
  }
}

function toCharacters(bytes: string): string {
  return bytes.replace(NOT_ASCII, (found) =>
    found.length === 1
      ? WINDOWS_1252.charAt(found.charCodeAt(0) - 0x80)
      : Buffer.from(found.replace(/[\r\n]/g, ''), 'latin1').toString(),
  );
}
