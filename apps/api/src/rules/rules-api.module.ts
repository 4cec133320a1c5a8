import { Module } from '@nestjs/common';
import { RulesController } from './rules.controller';
import { TrialsController } from './trials.controller';

@Module({ controllers: [RulesController, TrialsController] })
export class RulesApiModule {}
