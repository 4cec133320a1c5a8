import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { MembershipModule } from '#membership';
import { AnswerBatch } from './answers/answer-batch';
import { AnswerPoster } from './answers/answer-poster';
import { SampleAnswers } from './answers/sample-answers';
import { StateItems } from './answers/state-items';
import { EligibilityCases } from './eligibility/cases';
import { EligibilityFile } from './eligibility/eligibility-file';
import { MemberFixes } from './eligibility/member-fixes';
import { ExtractFiles } from './extract/extract-files';
import { Extractor } from './extract/extractor';
import { Extracts } from './extract/extracts';
import { WaitingClaims } from './extract/waiting-claims';
import { FfpAccounts } from './ffp-accounts';
import { FfpRates } from './ffp-rates';
import { StateSettings } from './state-settings';

const SERVICES = [
  AnswerPoster,
  EligibilityCases,
  EligibilityFile,
  MemberFixes,
  Extractor,
  Extracts,
  FfpAccounts,
  FfpRates,
  SampleAnswers,
  StateItems,
  WaitingClaims,
];

@Module({
  imports: [ClaimsModule, ContractsModule, CorrectionsModule, MembershipModule],
  providers: [...SERVICES, AnswerBatch, ExtractFiles, StateSettings],
  exports: SERVICES,
})
export class MedicaidModule {}
