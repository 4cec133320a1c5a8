import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import type { Document } from '#kernel';

/** Streams a document. A page opens in the browser; anything else is saved under its name. */
export async function sendDocument(response: Response, document: Document): Promise<void> {
  if (document.mediaType !== 'text/html') response.attachment(document.name);
  response.type(document.mediaType);
  await pipeline(Readable.from(document.content), response);
}
