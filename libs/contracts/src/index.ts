export * from './catalog';
export * from './catalogs';
export * from './contracts.module';
export type * from './records';
