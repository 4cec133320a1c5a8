import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { PayablesModule } from '#payables';
import { RulesModule } from '#rules';
import { RemittanceEntryService } from './issuing/remittance-entry.service';
import { RemittanceIssueService } from './issuing/remittance-issue.service';
import { ReversalReportService } from './printing/reversal-report.service';
import { RemittanceService } from './remittance.service';
import { WeeklyRunJobService } from './weekly-run-job.service';
import { RemittanceStorageService } from './remittance-storage.service';
import { RemittanceVerificationService } from './verifying/remittance-verification.service';
import { VerificationService } from './verifying/verification.service';
import { WeeklyRunService } from './weekly-run.service';

const SERVICES = [
  RemittanceIssueService,
  RemittanceService,
  WeeklyRunJobService,
  VerificationService,
  WeeklyRunService,
];

@Module({
  imports: [ClaimsModule, ContractsModule, MembershipModule, PayablesModule, RulesModule],
  providers: [
    ...SERVICES,
    RemittanceEntryService,
    RemittanceVerificationService,
    ReversalReportService,
    RemittanceStorageService,
  ],
  exports: SERVICES,
})
export class RemittanceModule {}
