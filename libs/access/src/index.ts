export * from './access.module';
export * from './actor';
export * from './audit-trail';
export * from './permissions';
export * from './scope';
export * from './tokens';
