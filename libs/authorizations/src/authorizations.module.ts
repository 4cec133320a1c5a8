import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { AuthorizationKind } from './authorization-kind';
import { AuthorizationStore } from './authorization-store';
import { Authorizations } from './authorizations';
import { Grants } from './grants';
import { ReviewRequests } from './review-requests';
import { ReviewResponses } from './review-responses';

const SERVICES = [Grants, AuthorizationStore, Authorizations, ReviewRequests, ReviewResponses];

@Module({
  imports: [ContractsModule, MembershipModule],
  providers: [...SERVICES, AuthorizationKind],
  exports: SERVICES,
})
export class AuthorizationsModule {}
