export * from './authorizations.module';
