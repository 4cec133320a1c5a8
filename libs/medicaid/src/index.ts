export * from './medicaid.module';
