import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { MembershipModule } from '#membership';
import { VerificationService, WeeklyRunModule } from '#weekly-run';
import { KnownClaimsService } from './answers/known-claims.service';
import { ProviderPayService } from './answers/provider-pay.service';
import { StateAnswerBatchService } from './answers/state-answer-batch.service';
import { StateRemittanceService } from './answers/state-remittance.service';
import { SampleRemittanceService } from './answers/sample-remittance.service';
import { EligibilityCaseService } from './eligibility/eligibility-case.service';
import { EligibilityFileService } from './eligibility/eligibility-file.service';
import { MemberFixService } from './eligibility/member-fix.service';
import { ExtractFileService } from './extract/extract-file.service';
import { ExtractionService } from './extract/extraction.service';
import { StateExtractService } from './extract/state-extract.service';
import { StateReleaseService } from './extract/state-release.service';
import { WaitingClaimsService } from './extract/waiting-claims.service';
import { FfpAccountService } from './ffp-account.service';
import { FfpRateService } from './ffp-rate.service';
import { ItemResolutionService } from './items/item-resolution.service';
import { StateItemService } from './items/state-item.service';
import { WaitingTurnService } from './items/waiting-turn.service';
import { STATE_CHECKS } from './payments/state-checks';
import { StatePaymentService } from './payments/state-payment.service';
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
  ItemResolutionService,
  SampleRemittanceService,
  StateItemService,
  StateReleaseService,
  StateSettingsService,
  WaitingClaimsService,
];

@Module({
  imports: [ClaimsModule, ContractsModule, CorrectionsModule, MembershipModule, WeeklyRunModule],
  providers: [
    ...SERVICES,
    StateAnswerBatchService,
    ExtractFileService,
    KnownClaimsService,
    ProviderPayService,
    StatePaymentService,
    WaitingTurnService,
  ],
  exports: SERVICES,
})
export class MedicaidModule {
  constructor(verification: VerificationService) {
    verification.addClaimChecks(STATE_CHECKS);
  }
}
