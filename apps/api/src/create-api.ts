import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE, NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { CoreModule } from '#core';
import type { Clock, Settings } from '#kernel';
import { AccessGuard } from './http/access.guard';
import { ProblemFilter } from './http/problem.filter';
import { validation } from './http/validation';
import { Routes } from './routes';

@Module({
  imports: [Routes],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useValue: validation },
  ],
})
class ApiModule {}

/** The HTTP application, not yet listening and with its database not yet open. */
export async function createApi(settings: Settings, clock: Clock): Promise<NestExpressApplication> {
  const root = { module: ApiModule, imports: [CoreModule.forRoot(settings, clock)] };
  const api = await NestFactory.create<NestExpressApplication>(root, {
    logger: false,
    abortOnError: false,
    bodyParser: false,
  });
  // Only JSON is parsed. Any other body is an upload, which its route reads as a stream.
  api.useBodyParser('json', { limit: '1mb' });
  return api;
}
