export * from './payables.module';
