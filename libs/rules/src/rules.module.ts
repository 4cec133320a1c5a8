import { Module } from '@nestjs/common';
import { ShippedRules } from './files/shipped-rules';
import { RuleLoadingService } from './rule-loading.service';
import { RuleQueryService } from './rule-query.service';
import { RuleSetService } from './rule-set.service';

const SERVICES = [RuleSetService, RuleQueryService, RuleLoadingService];

@Module({
  providers: [{ provide: ShippedRules, useFactory: () => new ShippedRules() }, ...SERVICES],
  exports: SERVICES,
})
export class RulesModule {}
