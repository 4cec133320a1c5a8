import { Module } from '@nestjs/common';
import { EnrollmentWritingService } from './enrollment-writing.service';
import { EnrollmentFeedService } from './feed/enrollment-feed.service';
import { EligibilityKind } from './kinds/eligibility';
import { MemberKind } from './kinds/members';
import { PlanKind } from './kinds/plans';
import { MemberMatchService } from './member-match.service';
import { MemberSearchService } from './member-search.service';
import { MemberService } from './member.service';
import { PlanService } from './plan.service';
import { EnrollmentService } from './enrollment.service';

const SERVICES = [
  EnrollmentService,
  MemberMatchService,
  PlanKind,
  MemberKind,
  EligibilityKind,
  EnrollmentWritingService,
  EnrollmentFeedService,
  MemberSearchService,
  MemberService,
  PlanService,
];

@Module({ providers: SERVICES, exports: SERVICES })
export class MembershipModule {}
