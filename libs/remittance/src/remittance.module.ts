import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { PayablesModule } from '#payables';
import { RulesModule } from '#rules';
import { Entries } from './issuing/entries';
import { Issuer } from './issuing/issuer';
import { ReversalReport } from './printing/reversal-report';
import { Remittances } from './remittances';
import { RunJobs } from './run-jobs';
import { Stored835s } from './stored-835s';
import { RemittanceVerifier } from './verifying/remittance-verifier';
import { Verifier } from './verifying/verifier';
import { WeeklyRun } from './weekly-run';

const SERVICES = [Issuer, Remittances, RunJobs, Verifier, WeeklyRun];

@Module({
  imports: [ClaimsModule, ContractsModule, MembershipModule, PayablesModule, RulesModule],
  providers: [...SERVICES, Entries, RemittanceVerifier, ReversalReport, Stored835s],
  exports: SERVICES,
})
export class RemittanceModule {}
