import type { CookieOptions, Request, Response } from 'express';
import { Refusal } from '#kernel';

export const SESSION_COOKIE = 'claimboard_session';

export interface Credential {
  kind: 'token' | 'session';
  secret: string;
}

/** A request with an Authorization header is judged by that alone. */
export function credentialOf({ headers }: Request): Credential | undefined {
  const kind = headers.authorization === undefined ? 'session' : 'token';
  const match =
    kind === 'token'
      ? /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')
      : new RegExp(`(?:^|; *)${SESSION_COOKIE}=([\\w-]+)`).exec(headers.cookie ?? '');
  return match?.[1] ? { kind, secret: match[1] } : undefined;
}

/** SameSite lets in sibling hosts and other ports, which this does not. A program that is no browser sends neither header. */
export function refuseCrossSite(request: Request): void {
  const { 'sec-fetch-site': site, origin } = request.headers;
  const ours = site
    ? site === 'same-origin' || site === 'none'
    : !origin || origin.replace(/^https?:\/\//, '') === request.host;
  if (!ours) throw new Refusal('CROSS_SITE', 'A sign-in works only from the pages of Claimboard itself.', 'forbidden');
}

function cookieOptions(response: Response): CookieOptions {
  return { httpOnly: true, sameSite: 'strict', secure: response.req.secure, path: '/' };
}

export function setSessionCookie(response: Response, secret: string): void {
  response.cookie(SESSION_COOKIE, secret, cookieOptions(response));
}

export function clearSessionCookie(response: Response): void {
  response.clearCookie(SESSION_COOKIE, cookieOptions(response));
}
