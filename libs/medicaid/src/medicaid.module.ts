import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { MembershipModule } from '#membership';
import { StateAnswerBatchService } from './answers/state-answer-batch.service';
import { StateRemittanceService } from './answers/state-remittance.service';
import { SampleRemittanceService } from './answers/sample-remittance.service';
import { StateItemService } from './answers/state-item.service';
import { EligibilityCaseService } from './eligibility/eligibility-case.service';
import { EligibilityFileService } from './eligibility/eligibility-file.service';
import { MemberFixService } from './eligibility/member-fix.service';
import { ExtractFileService } from './extract/extract-file.service';
import { ExtractionService } from './extract/extraction.service';
import { StateExtractService } from './extract/state-extract.service';
import { WaitingClaimsService } from './extract/waiting-claims.service';
import { FfpAccountService } from './ffp-account.service';
import { FfpRateService } from './ffp-rate.service';
import { StateSettingsService } from './state-settings.service';

const SERVICES = [
  StateRemittanceService,
  EligibilityCaseService,
  EligibilityFileService,
  MemberFixService,
  ExtractionService,
  StateExtractService,
  FfpAccountService,
  FfpRateService,
  SampleRemittanceService,
  StateItemService,
  WaitingClaimsService,
];

@Module({
  imports: [ClaimsModule, ContractsModule, CorrectionsModule, MembershipModule],
  providers: [...SERVICES, StateAnswerBatchService, ExtractFileService, StateSettingsService],
  exports: SERVICES,
})
export class MedicaidModule {}
