import { Module } from '@nestjs/common';
import { AuthorizationsModule } from '#authorizations';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { RulesModule } from '#rules';
import { Postings } from './postings';

const SERVICES = [Postings];

@Module({
  imports: [AuthorizationsModule, ContractsModule, MembershipModule, RulesModule],
  providers: SERVICES,
  exports: SERVICES,
})
export class ClaimsModule {}
