import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Refusal } from '#kernel';

/*
 * A backup is a gzip stream of SIGNATURE and then frames, each a 4-byte length and that many bytes. The first frame is
 * the manifest. Each of its tables follows, as frames of whole rows in COPY's text format and then an empty frame.
 */
export const SIGNATURE = Buffer.from('claimboard backup 1\n');
const LENGTH_BYTES = 4;

export interface Manifest {
  takenAt: string;
  migrations: string[];
  tables: { name: string; columns: string[] }[];
  /** The value is null for a sequence that was never used. */
  sequences: { name: string; value: string | null }[];
}

export interface BackupSummary {
  takenAt: string;
  tables: number;
  rows: number;
}

export function frame(content: Buffer): Buffer {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(content.length);
  return Buffer.concat([length, content]);
}

export function countRows(content: Buffer): number {
  let rows = 0;
  for (let at = content.indexOf('\n'); at >= 0; at = content.indexOf('\n', at + 1)) rows++;
  return rows;
}

export function damaged(path: string): Refusal {
  const message = `${path} is not a Claimboard backup, or is damaged or cut short. Nothing was restored.`;
  return new Refusal('BAD_BACKUP', message, 'invalid');
}

export async function* readFrames(path: string): AsyncGenerator<Buffer, void> {
  let pending: Buffer[] = [];
  let size = 0;
  let expected: 'signature' | 'length' | 'content' = 'signature';
  let needed = SIGNATURE.length;
  try {
    // An error of either stream comes out of the loop.
    for await (const chunk of pipeline(createReadStream(path), createGunzip({ chunkSize: 1 << 20 }), () => {})) {
      pending.push(chunk as Buffer);
      size += (chunk as Buffer).length;
      if (size < needed) continue;
      let bytes = Buffer.concat(pending);
      while (bytes.length >= needed) {
        const part = bytes.subarray(0, needed);
        bytes = bytes.subarray(needed);
        if (expected === 'signature' && !part.equals(SIGNATURE)) throw damaged(path);
        if (expected === 'content') yield part;
        [expected, needed] = expected === 'length' ? ['content', part.readUInt32BE()] : ['length', LENGTH_BYTES];
      }
      [pending, size] = [[bytes], bytes.length];
    }
  } catch (error) {
    throw String((error as { code?: string }).code).startsWith('Z_') ? damaged(path) : error;
  }
  if (expected !== 'length' || size > 0) throw damaged(path);
}

/** Reads the whole file, since gzip's checksum stands at its end. */
export async function checkedManifest(path: string): Promise<Manifest> {
  let first: Buffer | undefined;
  let tables = 0;
  for await (const content of readFrames(path)) {
    first ??= content;
    if (content.length === 0) tables++;
  }
  const manifest = first?.length ? (JSON.parse(first.toString()) as Manifest) : undefined;
  if (manifest?.tables.length !== tables) throw damaged(path);
  return manifest;
}
