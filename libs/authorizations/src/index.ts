export * from './authorizations.module';
export * from './grants';
