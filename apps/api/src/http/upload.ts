import { ApiConsumes } from '@nestjs/swagger';
import type { Request } from 'express';
import { invalid } from '#kernel';
import { MAX_TABLE_BYTES, type TableSource, tableTooLarge, withUpload } from '#tabular';

/** A route whose body is a file, which it reads with `withBody`. */
export function TakesFile(mediaType: string): MethodDecorator {
  return ApiConsumes('application/octet-stream', mediaType);
}

/** Keeps the body in a temporary file for as long as `use` runs. */
export function withBody<T>(
  request: Request,
  name: string,
  use: (source: TableSource) => Promise<T>,
  maxBytes = MAX_TABLE_BYTES,
): Promise<T> {
  if (request.is(['json', 'multipart']))
    throw invalid('Send the file itself as the body, not a form or JSON: curl --data-binary @FILE.');
  if (Number(request.headers['content-length']) > maxBytes) throw tableTooLarge(name, maxBytes);
  // A refusal part of the way through must leave the connection open for its answer.
  return withUpload(name, request.iterator({ destroyOnReturn: false }), use, maxBytes);
}
