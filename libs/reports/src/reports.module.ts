import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { MedicaidModule } from '#medicaid';
import { MembershipModule } from '#membership';
import { PayablesModule } from '#payables';
import { RulesModule } from '#rules';
import { CorrectionReports } from './catalog/correction-reports';
import { FinanceReports } from './catalog/finance-reports';
import { Outliers } from './catalog/outliers';
import { Reconciliation } from './catalog/reconciliation';
import { StateReports } from './catalog/state-reports';
import { BoardExtractService } from './extracts/board-extract.service';
import { OverviewService } from './overview.service';
import { ReportService } from './report.service';

const SERVICES = [BoardExtractService, OverviewService, ReportService];

@Module({
  imports: [ContractsModule, CorrectionsModule, MedicaidModule, MembershipModule, PayablesModule, RulesModule],
  providers: [...SERVICES, CorrectionReports, FinanceReports, Outliers, Reconciliation, StateReports],
  exports: SERVICES,
})
export class ReportsModule {}
