import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { RequestHandler } from 'express';
import helmet from 'helmet';
import { CoreModule } from '#core';
import { LogService } from '#logging';
import type { Clock, Settings } from '#kernel';
import { requestLog } from './http/request-log';
import { tlsOptions, trustProxy } from './http/transport';
import { serveReference } from './openapi/reference-page';
import { MetricsService } from './operations/metrics.service';
import { ApiModule } from './api.module';

// Pages load nothing from elsewhere. Upgrading requests would break plain HTTP on loopback.
const CONTENT_POLICY = { fontSrc: ["'self'"], styleSrc: ["'self'", "'unsafe-inline'"], upgradeInsecureRequests: null };

const neverCached: RequestHandler = (_request, response, next) => {
  response.set('Cache-Control', 'no-store');
  next();
};

/** The HTTP application, not yet listening and with its database not yet open. */
export async function createApi(settings: Settings, clock: Clock): Promise<NestExpressApplication> {
  const root = { module: ApiModule, imports: [CoreModule.forRoot(settings, clock)] };
  const api = await NestFactory.create<NestExpressApplication>(root, {
    logger: false,
    abortOnError: false,
    bodyParser: false,
    httpsOptions: tlsOptions(settings),
  });
  trustProxy(api, settings);
  api.disable('etag');
  api.use(requestLog(api.get(LogService), api.get(MetricsService)));
  api.use(helmet({ contentSecurityPolicy: { directives: CONTENT_POLICY } }));
  api.use('/v1', neverCached);
  serveReference(api);
  return api;
}
