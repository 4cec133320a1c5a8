import type { Problem } from './problem';
import type { Method } from './types';

/** These change nothing, and must never be answered from an earlier try. */
const ONLY_LOOK = ['/v1/members/duplicates', '/v1/rules/check', '/v1/rules/try', '/v1/verify'];

/** A write whose outcome is not known keeps its key, so that trying it again cannot do it twice. */
const unsettled = new Map<string, string>();

export function isWrite(method: Method, path: string, body: unknown): boolean {
  const { preview, apply } = (body ?? {}) as { preview?: boolean; apply?: boolean };
  if (path === '/v1/reprocess') return apply === true;
  return method !== 'get' && preview !== true && !ONLY_LOOK.includes(path);
}

export function keyFor(write: string): string {
  const key = unsettled.get(write) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
  unsettled.set(write, key);
  return key;
}

/** A time-out, a rate limit or a try that is still running says nothing of whether an earlier try took effect. */
export function settle(write: string, problem?: Problem): void {
  const { status = 200, code } = problem ?? {};
  if (status < 500 && status !== 408 && status !== 429 && code !== 'IDEMPOTENCY_IN_PROGRESS') unsettled.delete(write);
}

/** Keys belong to one sign-in, and what they stand for holds what the user typed. */
export function forgetWrites(): void {
  unsettled.clear();
}
