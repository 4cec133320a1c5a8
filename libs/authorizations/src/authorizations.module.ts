import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { AuthorizationImportService } from './authorization-import.service';
import { AuthorizationQueryService } from './authorization-query.service';
import { AuthorizationStorageService } from './authorization-storage.service';
import { AuthorizationService } from './authorization.service';
import { AuthorizedUnitsService } from './authorized-units.service';
import { ReviewRequestService } from './review-request.service';
import { ReviewResponseService } from './review-response.service';

const SERVICES = [
  AuthorizedUnitsService,
  AuthorizationStorageService,
  AuthorizationService,
  AuthorizationQueryService,
  ReviewRequestService,
  ReviewResponseService,
];

/** It needs an `AuthorizationUsage` from a global module. */
@Module({
  imports: [ContractsModule, MembershipModule],
  providers: [...SERVICES, AuthorizationImportService],
  exports: SERVICES,
})
export class AuthorizationsModule {}
