import { type ClientBase, escapeIdentifier } from 'pg';
import type { QueryRunner } from 'typeorm';

/**
 * PostgreSQL expands a view's `*` once, when the view is made. So each view whose entity has an expression is made
 * again after migrations. Its old columns stay first, which lets it be replaced with its grants and dependents intact.
 */
export async function republishViews(runner: QueryRunner): Promise<void> {
  const client = (await runner.connect()) as ClientBase;
  const columnsIn = async (source: string) =>
    (await client.query(`SELECT * FROM ${source} LIMIT 0`)).fields.map(({ name }) => escapeIdentifier(name));
  for (const { tableName, expression } of runner.dataSource.entityMetadatas) {
    if (typeof expression !== 'string') continue;
    const source = `(${expression}) published`;
    const columns = new Set([...(await columnsIn(tableName)), ...(await columnsIn(source))]);
    await client.query(`CREATE OR REPLACE VIEW ${tableName} AS SELECT ${[...columns].join(', ')} FROM ${source}`);
  }
}
