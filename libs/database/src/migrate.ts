import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type DataSource, MigrationExecutor, type MigrationInterface, type QueryRunner } from 'typeorm';
import { Refusal } from '#kernel';

type MigrationClass = new () => MigrationInterface;

/** A migration only goes forward: the way back is a backup. */
export abstract class SqlMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations are not undone. Restore a backup instead.'));
  }
}

export function loadMigrations(): MigrationClass[] {
  const folder = join(__dirname, '../../../migrations');
  const load = createRequire(__filename);
  return readdirSync(folder)
    .filter((name) => /^\d+-[\w-]+\.[jt]s$/.test(name))
    .flatMap((name) => Object.values(load(join(folder, name)) as Record<string, MigrationClass>));
}

/** One transaction under one lock, so that processes starting together migrate once. */
export async function migrate(dataSource: DataSource): Promise<void> {
  await dataSource.transaction(async ({ queryRunner }) => {
    await queryRunner?.query(`SELECT pg_advisory_xact_lock(hashtextextended('migrate', 0))`);
    const executor = new MigrationExecutor(dataSource, queryRunner);
    const known = new Set(dataSource.migrations.map((migration) => migration.constructor.name));
    const unknown = (await executor.getExecutedMigrations()).find(({ name }) => !known.has(name));
    if (unknown) {
      const message = `The database was upgraded by a newer Claimboard (migration ${unknown.name}). Install that version or a later one.`;
      throw new Refusal('SCHEMA_TOO_NEW', message, 'unavailable');
    }
    await executor.executePendingMigrations();
  });
}
