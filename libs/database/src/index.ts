export { dataFolder } from './connect';
export type { CopyValue } from './copy-text';
export * from './database';
export * from './database.module';
export { joinEmbeddedServer } from './embedded/server';
export { SqlMigration } from './migrate';
export * from './page';
export { snakeCase } from './rows';
export * from './where';
