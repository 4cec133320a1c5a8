export * from './claim';
export * from './claim-number';
export * from './claims.module';
export * from './service-values';
export * from './adjustments';
export * from './ledger/provider-lock';
export * from './postings';
