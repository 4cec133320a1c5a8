export * from './issuing/remittance-issue.service';
export * from './remittance.module';
export * from './remittance.service';
export * from './weekly-run-job.service';
export type { LedgerFinding } from './verifying/findings';
export * from './verifying/verification.service';
export * from './weekly-run.service';
