import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import express, { type RequestHandler } from 'express';
import { PACKAGE_ROOT } from '#kernel';

const BUILT = join(PACKAGE_ROOT, 'dist', 'web');
const API = /^\/(v1|docs|healthz|readyz|metrics)(\/|$)/i;
const FILE = /^\/(assets\/.*|[^/]*\.[^/]*)$/;

/** No inline script, and nothing from another host. The nonce is for the theme's style sheet. */
function contentPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

const serveStatic = express.static(BUILT, {
  index: false,
  redirect: false,
  // An asset's name changes with its content.
  setHeaders: (response, path) => {
    if (path.startsWith(join(BUILT, 'assets')))
      response.setHeader('Cache-Control', 'public, max-age=31536000, immutable');
  },
});

const isFile = (path: string): boolean => FILE.test(path) && path !== '/index.html';

export const builtFiles: RequestHandler = (request, response, next) =>
  isFile(request.path) ? serveStatic(request, response, next) : next();

/** Every other address outside the API gives the one page, so that a deep link works. */
export const workbenchPage: RequestHandler = async (request, response, next) => {
  if (API.test(request.path) || isFile(request.path) || !request.accepts('html')) return next();
  const page = await readFile(join(BUILT, 'index.html'), 'utf8').catch(() => undefined);
  if (page === undefined)
    return void response.status(404).type('text').send('The workbench is not built. Run `npm run build`.\n');
  const nonce = randomBytes(16).toString('base64');
  response.set({ 'Content-Security-Policy': contentPolicy(nonce), 'Cache-Control': 'no-store' });
  response.type('html').send(page.replace('STYLE_NONCE', nonce));
};
