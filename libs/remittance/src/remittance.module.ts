import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { PayablesModule } from '#payables';
import { RulesModule } from '#rules';
import { RemittanceLineService } from './issuing/remittance-line.service';
import { RemittanceIssueService } from './issuing/remittance-issue.service';
import { ReversalReportService } from './printing/reversal-report.service';
import { RemittanceService } from './remittance.service';
import { RemittanceStorageService } from './remittance-storage.service';
import { RemittanceVerificationService } from './verifying/remittance-verification.service';

const SERVICES = [RemittanceIssueService, RemittanceService, RemittanceVerificationService];

@Module({
  imports: [ClaimsModule, ContractsModule, MembershipModule, PayablesModule, RulesModule],
  providers: [...SERVICES, RemittanceLineService, ReversalReportService, RemittanceStorageService],
  exports: SERVICES,
})
export class RemittanceModule {}
