import { Module } from '@nestjs/common';
import { AuthorizationsModule } from '#authorizations';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { RulesModule } from '#rules';
import { ClaimIntake } from './entry/claim-intake';
import { HandEntry } from './entry/hand-entry';
import { CaseLoader } from './ledger/case-loader';
import { Ledger } from './ledger/ledger';
import { Postings } from './postings';
import { ClaimQueries } from './viewing/claim-queries';

const SERVICES = [CaseLoader, ClaimIntake, ClaimQueries, HandEntry, Ledger, Postings];

@Module({
  imports: [AuthorizationsModule, ContractsModule, MembershipModule, RulesModule],
  providers: SERVICES,
  exports: SERVICES,
})
export class ClaimsModule {}
