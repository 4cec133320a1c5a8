import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { RequestHandler } from 'express';
import helmet from 'helmet';
import { CoreModule } from '#core';
import { Log } from '#database';
import type { Clock, Settings } from '#kernel';
import { HttpModule } from './http/http.module';
import { requestLog } from './http/request-log';
import { tlsOptions, trustProxy } from './http/transport';
import { serveReference } from './openapi/reference-page';
import { Metrics } from './operations/metrics';
import { Routes } from './routes';

// Pages load nothing from elsewhere. Upgrading requests would break plain HTTP on loopback.
const CONTENT_POLICY = { fontSrc: ["'self'"], styleSrc: ["'self'", "'unsafe-inline'"], upgradeInsecureRequests: null };

const neverCached: RequestHandler = (_request, response, next) => {
  response.set('Cache-Control', 'no-store');
  next();
};

@Module({ imports: [HttpModule, Routes] })
class ApiModule {}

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
  api.use(requestLog(api.get(Log), api.get(Metrics)));
  api.use(helmet({ contentSecurityPolicy: { directives: CONTENT_POLICY } }));
  api.use('/v1', neverCached);
  serveReference(api);
  return api;
}
