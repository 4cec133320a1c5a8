export * from './check-desk.service';
export type { LedgerFinding } from './verifying/findings';
export * from './verifying/verification.service';
export * from './weekly-run-job.service';
export * from './weekly-run.module';
export * from './weekly-run.service';
export { type ClaimCheck, wrongWhen } from './verifying/claim-checks';
