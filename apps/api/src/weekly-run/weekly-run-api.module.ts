import { Module } from '@nestjs/common';
import { PayablesModule } from '#payables';
import { WeeklyRunModule } from '#weekly-run';
import { CheckDeskController } from './check-desk.controller';
import { WeeklyRunController } from './weekly-run.controller';

@Module({ imports: [PayablesModule, WeeklyRunModule], controllers: [WeeklyRunController, CheckDeskController] })
export class WeeklyRunApiModule {}
