import { Module } from '@nestjs/common';
import { AccessRoutes } from './access/access.routes';
import { OperationsRoutes } from './operations/operations.routes';
import { ReferenceRoutes } from './reference/reference.routes';
import { FilesRoutes } from './files/files.routes';
import { ClaimsRoutes } from './claims/claims.routes';
import { CorrectionsRoutes } from './corrections/corrections.routes';
import { PaymentsRoutes } from './payments/payments.routes';
import { RulesRoutes } from './rules/rules.routes';
import { MedicaidRoutes } from './medicaid/medicaid.routes';
import { ReportsRoutes } from './reports/reports.routes';
import { InquiriesRoutes } from './inquiries/inquiries.routes';
import { AuthorizationsRoutes } from './authorizations/authorizations.routes';
import { WorkbenchRoutes } from './workbench/workbench.routes';

@Module({
  imports: [
    AccessRoutes,
    OperationsRoutes,
    ReferenceRoutes,
    FilesRoutes,
    ClaimsRoutes,
    CorrectionsRoutes,
    PaymentsRoutes,
    RulesRoutes,
    MedicaidRoutes,
    ReportsRoutes,
    InquiriesRoutes,
    AuthorizationsRoutes,
    WorkbenchRoutes,
  ],
})
export class Routes {}
