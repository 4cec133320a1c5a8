import { Module } from '@nestjs/common';
import { AuthorizationsModule } from '#authorizations';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { AffectedClaimsService } from './affected-claims.service';
import { AuthorizationQueryService } from './authorization-query.service';
import { EligibilityInquiryService } from './eligibility-inquiry.service';
import { InquiryLookUpService } from './inquiry-look-up.service';
import { StatusInquiryService } from './status-inquiry.service';

const SERVICES = [AuthorizationQueryService, EligibilityInquiryService, StatusInquiryService, AffectedClaimsService];

@Module({
  imports: [AuthorizationsModule, ClaimsModule, ContractsModule, MembershipModule],
  providers: [...SERVICES, InquiryLookUpService],
  exports: SERVICES,
})
export class InquiriesModule {}
