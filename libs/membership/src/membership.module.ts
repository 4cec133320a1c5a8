import { Module } from '@nestjs/common';
import { EnrollmentWriter } from './enrollment-writer';
import { EnrollmentFeed } from './feed/enrollment-feed';
import { EligibilityKind } from './kinds/eligibility';
import { MemberKind } from './kinds/members';
import { PlanKind } from './kinds/plans';
import { MemberIndex } from './member-index';
import { MemberSearch } from './member-search';
import { Members } from './members';
import { Plans } from './plans';
import { Roster } from './roster';

const SERVICES = [
  Roster,
  MemberIndex,
  PlanKind,
  MemberKind,
  EligibilityKind,
  EnrollmentWriter,
  EnrollmentFeed,
  MemberSearch,
  Members,
  Plans,
];

@Module({ providers: SERVICES, exports: SERVICES })
export class MembershipModule {}
