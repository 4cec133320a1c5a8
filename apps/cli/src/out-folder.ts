import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { link, mkdir, rm } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Document } from '#kernel';

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

/**
 * Writes a document directly in the folder, whole or not at all, and gives its path.
 * A file of that name with other content is kept, and the new one gets a number.
 */
export async function writeDocument(folder: string, document: Document): Promise<string> {
  await mkdir(folder, { recursive: true });
  const { name, ext } = parse(document.name.replace(/[^\w.-]/g, '_').replace(/^\./, '_'));
  const draft = join(folder, `.${randomUUID()}.part`);
  try {
    await pipeline(document.content, createWriteStream(draft, { flush: true }));
    for (let copy = 1; ; copy++) {
      const path = join(folder, `${name}${copy > 1 ? `-${copy}` : ''}${ext}`);
      try {
        await link(draft, path);
        return path;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
        if ((await digestOf(path)) === (await digestOf(draft))) return path;
      }
    }
  } finally {
    await rm(draft, { force: true });
  }
}
