export * from './enrollment-writer';
export { EligibilityKind } from './kinds/eligibility';
export { MemberKind } from './kinds/members';
export * from './kinds/plans';
export * from './member-index';
export * from './membership.module';
export type * from './records';
export * from './roster';
export * from './tables';
