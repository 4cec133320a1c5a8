import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { json, type Request, type Response } from 'express';
import { invalid, Refusal } from '#kernel';
import { isWrite, takes, uploadTypes } from './route-metadata';

const MAX_DEPTH = 32;
/** PostgreSQL can store neither NUL nor half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

// Whatever the type claims: a body that was ignored would leave every optional filter at its widest.
const parse = json({ limit: '1mb', type: () => true });

function readJson(request: Request, response: Response): Promise<void> {
  return new Promise((resolve, reject) =>
    parse(request, response, (error?: unknown) => {
      if (!error) return resolve();
      const { type, message } = error as Error & { type?: string };
      if (type === 'entity.too.large')
        return reject(new Refusal('TOO_LARGE', 'A JSON body may have at most 1 MB.', 'tooLarge'));
      const position = /position (\d+)/.exec(message)?.[1];
      reject(invalid(`The body is not a JSON object in UTF-8${position ? `: see character ${position}` : ''}.`));
    }),
  );
}

function checkValue(value: unknown, depth: number): void {
  if (typeof value === 'string' && UNSTORABLE.test(value)) throw invalid('The body holds a NUL or broken Unicode.');
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_DEPTH) throw invalid(`The body is nested more than ${MAX_DEPTH} deep.`);
  for (const part of Object.entries(value).flat()) checkValue(part, depth + 1);
}

/** Reads a JSON body once the caller is known. An upload is left alone, for its route to read as a stream. */
@Injectable()
export class InputGuard implements CanActivate {
  async canActivate(context: ExecutionContext): Promise<boolean> {
    const http = context.switchToHttp();
    const request = http.getRequest<Request>();
    const handler = context.getHandler();
    if (request.originalUrl.includes('%00')) throw invalid('The address holds a NUL.');
    // Ignoring `?preview=true` or `?board=25B` would do more than the caller meant.
    const [stray] = request.path.startsWith('/v1/') ? Object.keys(request.query) : [];
    if (stray !== undefined && !takes('QUERY', context.getClass(), handler.name)) {
      throw invalid(`This route takes nothing after "?", but was given ${stray}.`);
    }
    const takesJson = takes('BODY', context.getClass(), handler.name);
    if (uploadTypes(handler).length > 0 && !(takesJson && request.is('json'))) return true;
    if (!takesJson && !isWrite(request)) return true;
    await readJson(request, http.getResponse<Response>());
    if (Array.isArray(request.body)) throw invalid('The body must be a JSON object, not a list.');
    checkValue(request.body, 0);
    // So would ignoring `{"preview": true}`.
    const [field] = takesJson ? [] : Object.keys((request.body as object | undefined) ?? {});
    if (field !== undefined) throw invalid(`This route takes no body, but was given ${field}.`);
    return true;
  }
}
