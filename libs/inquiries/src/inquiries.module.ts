import { Module } from '@nestjs/common';
import { AuthorizationsModule } from '#authorizations';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { AuthorizationQueries } from './authorization-queries';

const SERVICES = [AuthorizationQueries];

@Module({
  imports: [AuthorizationsModule, ClaimsModule, ContractsModule, MembershipModule],
  providers: SERVICES,
  exports: SERVICES,
})
export class InquiriesModule {}
