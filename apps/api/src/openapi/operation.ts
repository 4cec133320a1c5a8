import { rolesWith } from '#access';
import { declaredAccess } from '../http/access.guard';
import { downloadTypes, uploadTypes } from '../http/route-metadata';
import type { Operation, Schema } from './openapi-types';
import { problemResponses } from './problems';

const IDEMPOTENCY_KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description: 'The same key and request again gives the first reply, and does nothing',
  schema: { type: 'string', maxLength: 255 },
} as const;

function bytes(mediaTypes: string[]): Record<string, { schema: Schema }> {
  return Object.fromEntries(mediaTypes.map((type) => [type, { schema: { type: 'string', format: 'binary' } }]));
}

function addBodies(operation: Operation, handler: object, result: Schema | undefined): void {
  const uploads = uploadTypes(handler);
  if (uploads.length > 0) operation.requestBody ??= { required: true, content: bytes(uploads) };
  const content = { ...bytes(downloadTypes(handler)), ...(result && { 'application/json': { schema: result } }) };
  for (const [status, response] of Object.entries(operation.responses)) {
    if (!status.startsWith('2') || !response || '$ref' in response) continue;
    response.description ||= status === '202' ? 'Accepted; the job goes on' : 'Done';
    if (status !== '204' && Object.keys(content).length > 0) response.content ??= content;
  }
}

/** Adds what Nest's own description leaves out: the reply, who may call it, and how it can be refused. */
export function completeOperation(operation: Operation, method: string, handler: object, result?: Schema): void {
  addBodies(operation, handler, result);
  const permission = declaredAccess(handler);
  if (permission === undefined || permission === 'open') {
    const problems = method === 'get' ? problemResponses(503) : problemResponses(400, 401, 403, 429, 503);
    Object.assign(operation, { 'x-permission': permission, security: [] });
    operation.responses = { ...problems, ...operation.responses };
    return;
  }
  const roles = rolesWith(permission);
  Object.assign(operation, { 'x-permission': permission, 'x-roles': roles, security: [{ token: [] }, { signIn: [] }] });
  operation.description = [operation.description, `Roles: ${roles.join(', ')}.`].filter(Boolean).join('\n\n');
  operation.responses = { ...problemResponses(400, 401, 403, 404, 429, 503), ...operation.responses };
  if (method === 'get') return;
  operation.responses = { ...problemResponses(409, 413), ...operation.responses };
  operation.parameters = [...(operation.parameters ?? []), IDEMPOTENCY_KEY];
}
