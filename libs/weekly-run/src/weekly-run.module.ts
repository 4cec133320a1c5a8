import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { PayablesModule } from '#payables';
import { RemittanceModule } from '#remittance';
import { CheckDeskService } from './check-desk.service';
import { VerificationService } from './verifying/verification.service';
import { WeeklyRunJobService } from './weekly-run-job.service';
import { WeeklyRunService } from './weekly-run.service';

const SERVICES = [CheckDeskService, VerificationService, WeeklyRunJobService, WeeklyRunService];

@Module({
  imports: [ClaimsModule, ContractsModule, PayablesModule, RemittanceModule],
  providers: SERVICES,
  exports: SERVICES,
})
export class WeeklyRunModule {}
