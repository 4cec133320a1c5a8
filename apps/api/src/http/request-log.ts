import { randomUUID } from 'node:crypto';
import type { RequestHandler, Response } from 'express';
import type { LogService } from '#logging';
import type { MetricsService } from '../operations/metrics.service';
import type { CallerRequest } from './access.guard';

const HEADER = 'X-Request-Id';
/** Only an id of a proxy's kind is taken over, since it goes into the log. */
const PROXY_ID = /^[0-9a-f-]{16,64}$/i;

export function requestIdOf(response: Response): string | undefined {
  return response.get(HEADER);
}

/** Logs and counts each request by its route's pattern. The address itself can hold a name or a member's id. */
export function requestLog(log: LogService, metrics: MetricsService): RequestHandler {
  return (request: CallerRequest, response, next) => {
    const started = performance.now();
    const given = request.get(HEADER);
    const requestId = given && PROXY_ID.test(given) ? given : randomUUID();
    response.set(HEADER, requestId).on('close', () => {
      const route = (request.route as { path?: string } | undefined)?.path ?? 'other';
      const labels = { method: request.method, route, status: response.writableFinished ? response.statusCode : 499 };
      const milliseconds = performance.now() - started;
      metrics.countRequest(labels, milliseconds / 1000);
      const { userId, tokenId } = request.actor ?? {};
      log.info('request', { requestId, ...labels, ms: Math.round(milliseconds), userId, tokenId });
    });
    next();
  };
}
