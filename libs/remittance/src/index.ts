export * from './issuing/issuer';
export * from './remittance.module';
export * from './remittances';
export * from './run-jobs';
export type { LedgerFinding } from './verifying/findings';
export * from './verifying/verifier';
export * from './weekly-run';
