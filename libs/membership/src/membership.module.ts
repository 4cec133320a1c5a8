import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { EnrollmentWritingService } from './enrollment-writing.service';
import { EnrollmentService } from './enrollment.service';
import { EnrollmentFeedService } from './feed/enrollment-feed.service';
import { RecordOrderService } from './feed/record-order.service';
import { FeeScaleService } from './fee-scale.service';
import { FeeScaleImportService } from './imports/fee-scale-import.service';
import { InsuranceImportService } from './imports/insurance-import.service';
import { MemberImportService } from './imports/member-import.service';
import { PlanImportService } from './imports/plan-import.service';
import { SpanImportService } from './imports/span-import.service';
import { InsuranceService } from './insurance.service';
import { MemberMatchService } from './member-match.service';
import { MemberSearchService } from './member-search.service';
import { MemberService } from './member.service';
import { MemberMergeService } from './merging/member-merge.service';
import { PlanService } from './plan.service';
import { SecondUciService } from './second-uci.service';

const SERVICES = [
  EnrollmentService,
  MemberMatchService,
  SecondUciService,
  PlanImportService,
  FeeScaleImportService,
  FeeScaleService,
  MemberImportService,
  SpanImportService,
  InsuranceImportService,
  InsuranceService,
  EnrollmentWritingService,
  RecordOrderService,
  EnrollmentFeedService,
  MemberSearchService,
  MemberService,
  MemberMergeService,
  PlanService,
];

@Module({ imports: [ContractsModule], providers: SERVICES, exports: SERVICES })
export class MembershipModule {}
