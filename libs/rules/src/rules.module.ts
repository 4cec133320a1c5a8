import { Module } from '@nestjs/common';
import { ShippedRules } from './files/shipped-rules';
import { RuleLoader } from './rule-loader';
import { RuleReader } from './rule-reader';
import { RuleSets } from './rule-sets';

const SERVICES = [RuleSets, RuleReader, RuleLoader];

@Module({
  providers: [{ provide: ShippedRules, useFactory: () => new ShippedRules() }, ...SERVICES],
  exports: SERVICES,
})
export class RulesModule {}
