export * from './claim';
export * from './claim-number';
export * from './claims.module';
export * from './service-values';
