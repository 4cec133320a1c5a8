/** A refusal from the server, or a failure to reach it (status 0). */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }

  static unreachable(): Problem {
    return new Problem(0, 'UNREACHABLE', 'Claimboard did not answer. Check the connection, then try again.');
  }

  /** A proxy's error page has no code or message of ours. */
  static from(status: number, body: unknown): Problem {
    const details = (typeof body === 'object' && body ? body : {}) as Record<string, unknown>;
    const { code, message } = details;
    return typeof code === 'string' && typeof message === 'string'
      ? new Problem(status, code, message, details)
      : new Problem(status, 'FAILED', `The server answered with status ${status}. Try again in a moment.`);
  }
}
