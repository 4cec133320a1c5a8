import { Module } from '@nestjs/common';
import { ReportsModule } from '#reports';
import { ReadinessController } from './readiness.controller';
import { ReportsController } from './reports.controller';

@Module({ imports: [ReportsModule], controllers: [ReportsController, ReadinessController] })
export class ReportsApiModule {}
