import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { RulesModule } from '#rules';
import { RulesController } from './rules.controller';
import { TrialsController } from './trials.controller';

@Module({
  imports: [ContractsModule, CorrectionsModule, RulesModule],
  controllers: [RulesController, TrialsController],
})
export class RulesApiModule {}
