import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { RulesModule } from '#rules';
import { Corrections } from './corrections';
import { Desks } from './desk/desks';
import { CorrectionForms } from './forms/correction-forms';
import { FormQueries } from './forms/form-queries';
import { Notices } from './forms/notices';
import { MismatchCandidates } from './lists/mismatch-candidates';
import { Mismatches } from './lists/mismatches';
import { Worklists } from './lists/worklists';
import { Submissions } from './replacements/submissions';
import { Reprocessing } from './reprocessing/reprocessing';
import { Trials } from './trial';

const SERVICES = [Corrections, CorrectionForms, FormQueries, Mismatches, Reprocessing, Submissions, Trials, Worklists];

@Module({
  imports: [ClaimsModule, ContractsModule, MembershipModule, RulesModule],
  providers: [...SERVICES, Desks, MismatchCandidates, Notices],
  exports: SERVICES,
})
export class CorrectionsModule {}
