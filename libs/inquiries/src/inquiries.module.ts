import { Module } from '@nestjs/common';
import { AuthorizationsModule } from '#authorizations';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { AffectedClaims } from './affected-claims';
import { AuthorizationQueries } from './authorization-queries';
import { EligibilityAnswers } from './eligibility-answers';
import { LookUps } from './look-ups';
import { StatusAnswers } from './status-answers';

const SERVICES = [AuthorizationQueries, EligibilityAnswers, StatusAnswers, AffectedClaims];

@Module({
  imports: [AuthorizationsModule, ClaimsModule, ContractsModule, MembershipModule],
  providers: [...SERVICES, LookUps],
  exports: SERVICES,
})
export class InquiriesModule {}
