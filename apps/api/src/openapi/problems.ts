import type { Schema } from './openapi-types';

export const PROBLEM: Schema = {
  type: 'object',
  description: 'A refusal may add members of its own, such as the list of bad rows.',
  required: ['title', 'status', 'code', 'message', 'detail'],
  properties: {
    title: { type: 'string' },
    status: { type: 'integer' },
    code: { type: 'string', description: 'Stable, and the same as the command gives', example: 'NOT_FOUND' },
    message: { type: 'string', description: 'What is wrong and what to do, for a person' },
    detail: { type: 'string', description: 'The message again, under its RFC 9457 name' },
  },
  additionalProperties: true,
};

const PROBLEMS = {
  400: ['Invalid', 'The request is malformed, or a field is unknown or invalid'],
  401: ['Unauthenticated', 'There is no token or sign-in that is in force'],
  403: ['Forbidden', 'The caller lacks the role'],
  404: ['NotFound', "There is no such record in the caller's scope"],
  409: ['Conflict', 'The state of the record, or the Idempotency-Key, does not allow it'],
  413: ['TooLarge', 'The body is over its limit'],
  429: ['TooMany', 'Over the rate limit; see Retry-After'],
  503: ['Unavailable', 'The database cannot be reached, or is busy; try again'],
} as const;

export const PROBLEM_RESPONSES = Object.fromEntries(
  Object.values(PROBLEMS).map(([name, description]) => [
    name,
    { description, content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } } },
  ]),
);

export function problemResponses(...statuses: (keyof typeof PROBLEMS)[]): Record<string, { $ref: string }> {
  return Object.fromEntries(
    statuses.map((status) => [status, { $ref: `#/components/responses/${PROBLEMS[status][0]}` }]),
  );
}
