export * from './membership.module';
export type * from './records';
export * from './roster';
