import { Module } from '@nestjs/common';
import { AuthorizationsModule } from '#authorizations';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { InquiriesModule } from '#inquiries';
import { MembershipModule } from '#membership';
import { RulesModule } from '#rules';
import { AnswerWriter } from './answers/answer-writer';
import { FileIntake } from './file-intake';
import { ClaimHandler } from './handlers/claim-handler';
import { EligibilityHandler } from './handlers/eligibility-handler';
import { EnrollmentHandler } from './handlers/enrollment-handler';
import { Handlers } from './handlers/handlers';
import { ReviewHandler } from './handlers/review-handler';
import { StatusHandler } from './handlers/status-handler';
import { ImmediateAnswers } from './immediate-answers';
import { FileProcessor } from './processing/file-processor';
import { Survey } from './processing/survey';
import { UnitTaker } from './processing/unit-taker';
import { FileReports } from './report/file-reports';
import { Contents } from './storage/contents';
import { Results } from './storage/results';
import { FileRows } from './views/file-rows';
import { Files } from './views/files';
import { ReportRows } from './views/report-rows';

const SERVICES = [FileIntake, Files, FileReports, ImmediateAnswers];
const HANDLERS = [ClaimHandler, EligibilityHandler, StatusHandler, ReviewHandler, EnrollmentHandler];
const PARTS = [Contents, Results, Handlers, Survey, UnitTaker, AnswerWriter, FileProcessor, FileRows, ReportRows];

@Module({
  imports: [AuthorizationsModule, InquiriesModule, MembershipModule, ContractsModule, CorrectionsModule, RulesModule],
  providers: [...SERVICES, ...HANDLERS, ...PARTS],
  exports: SERVICES,
})
export class IntakeModule {}
