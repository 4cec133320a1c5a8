import { Module } from '@nestjs/common';
import { HealthController } from './health.controller';
import { JobsController } from './jobs.controller';
import { Metrics } from './metrics';

@Module({ controllers: [JobsController, HealthController], providers: [Metrics] })
export class OperationsApiModule {}
