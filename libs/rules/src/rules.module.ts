import { Module } from '@nestjs/common';
import { RuleSets } from './rule-sets';

@Module({ providers: [RuleSets], exports: [RuleSets] })
export class RulesModule {}
