export * from './corrections.module';
