import { Module } from '@nestjs/common';
import { PayablesModule } from '#payables';
import { WeeklyRunModule } from '#weekly-run';
import { WeeklyRunController } from './weekly-run.controller';

@Module({ imports: [PayablesModule, WeeklyRunModule], controllers: [WeeklyRunController] })
export class WeeklyRunApiModule {}
