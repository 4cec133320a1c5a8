import { Module } from '@nestjs/common';
import { EnrollmentWritingService } from './enrollment-writing.service';
import { EnrollmentFeedService } from './feed/enrollment-feed.service';
import { SpanImportService } from './imports/span-import.service';
import { MemberImportService } from './imports/member-import.service';
import { PlanImportService } from './imports/plan-import.service';
import { MemberMatchService } from './member-match.service';
import { MemberSearchService } from './member-search.service';
import { MemberService } from './member.service';
import { PlanService } from './plan.service';
import { EnrollmentService } from './enrollment.service';

const SERVICES = [
  EnrollmentService,
  MemberMatchService,
  PlanImportService,
  MemberImportService,
  SpanImportService,
  EnrollmentWritingService,
  EnrollmentFeedService,
  MemberSearchService,
  MemberService,
  PlanService,
];

@Module({ providers: SERVICES, exports: SERVICES })
export class MembershipModule {}
