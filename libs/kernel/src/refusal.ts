/** What sort of "no" this is. The API maps it to an HTTP status; the command exits 1 for all. */
export type RefusalKind =
  'invalid' | 'notFound' | 'conflict' | 'forbidden' | 'unauthenticated' | 'tooLarge' | 'tooMany' | 'unavailable';

/** An expected "no": a stable code for programs, and a message that tells a person what to do. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly kind: RefusalKind = 'conflict',
    /** Further members of the JSON error, such as the list of bad rows. */
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
    this.name = 'Refusal';
  }
}

export function invalid(message: string, details?: Record<string, unknown>): Refusal {
  return new Refusal('INVALID', message, 'invalid', details);
}

/** Also the answer for a record outside the caller's scope, so that its existence is not revealed. */
export function notFound(what: string): Refusal {
  return new Refusal('NOT_FOUND', `There is no ${what}.`, 'notFound');
}

export function forbidden(message: string): Refusal {
  return new Refusal('FORBIDDEN', message, 'forbidden');
}
