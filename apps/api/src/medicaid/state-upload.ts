import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { invalid } from '#kernel';
import { type TableSource, withUpload } from '#tabular';

/** A route whose body is a file from the state. */
export function StateUpload(summary: string, mediaType: string): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiOperation({ summary }),
    ApiConsumes('application/octet-stream', mediaType),
    ApiBody({ schema: { type: 'string', format: 'binary' } }),
  );
}

export function withBody<T>(request: Request, name: string, use: (source: TableSource) => Promise<T>): Promise<T> {
  if (request.is(['json', 'multipart'])) throw invalid('Send the file itself as the body, not a form or JSON.');
  return withUpload(name, request.iterator({ destroyOnReturn: false }), use);
}
