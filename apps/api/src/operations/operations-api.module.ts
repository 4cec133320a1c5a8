import { Module } from '@nestjs/common';
import { HealthController } from './health.controller';
import { JobsController } from './jobs.controller';
import { MetricsService } from './metrics.service';

@Module({ controllers: [JobsController, HealthController], providers: [MetricsService] })
export class OperationsApiModule {}
