import { SqlMigration } from '#database';

export class Rules1790000000030 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE rule_sets (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      digest text UNIQUE,
      content jsonb NOT NULL
    );
  `;
}
