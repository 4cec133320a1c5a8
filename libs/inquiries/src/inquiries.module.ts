import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { AffectedClaimsService } from './affected-claims.service';
import { AuthorizationUsageModule } from './authorization-usage.module';
import { EligibilityInquiryService } from './eligibility-inquiry.service';
import { InquiryLookUpService } from './inquiry-look-up.service';
import { StatusInquiryService } from './status-inquiry.service';

const SERVICES = [EligibilityInquiryService, StatusInquiryService, AffectedClaimsService];

@Module({
  imports: [AuthorizationUsageModule, ClaimsModule, ContractsModule, MembershipModule],
  providers: [...SERVICES, InquiryLookUpService],
  exports: SERVICES,
})
export class InquiriesModule {}
