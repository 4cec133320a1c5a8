import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { RulesModule } from '#rules';
import { AnswerWriter } from './answers/answer-writer';
import { FileIntake } from './file-intake';
import { ClaimHandler } from './handlers/claim-handler';
import { Handlers } from './handlers/handlers';
import { FileProcessor } from './processing/file-processor';
import { Survey } from './processing/survey';
import { UnitTaker } from './processing/unit-taker';
import { FileReports } from './report/file-reports';
import { Contents } from './storage/contents';
import { Results } from './storage/results';
import { FileRows } from './views/file-rows';
import { Files } from './views/files';
import { ReportRows } from './views/report-rows';

const SERVICES = [FileIntake, Files, FileReports];
const HANDLERS = [ClaimHandler];
const PARTS = [Contents, Results, Handlers, Survey, UnitTaker, AnswerWriter, FileProcessor, FileRows, ReportRows];

@Module({
  imports: [ContractsModule, CorrectionsModule, RulesModule],
  providers: [...SERVICES, ...HANDLERS, ...PARTS],
  exports: SERVICES,
})
export class IntakeModule {}
