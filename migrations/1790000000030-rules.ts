import { SqlMigration } from '#database';

/** A layer is the shipped rules (it has a digest), or all the changes of the state or of one board from a date on. */
export class Rules1790000000030 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE rule_layers (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      digest text UNIQUE,
      board text COLLATE "C" REFERENCES boards,
      from_date date,
      -- Not jsonb, which would reorder the keys that people read in an export.
      entries json NOT NULL,
      note text,
      loaded_at timestamptz NOT NULL DEFAULT now(),
      loaded_by text NOT NULL,
      CHECK ((digest IS NULL) = (from_date IS NOT NULL) AND (digest IS NULL OR board IS NULL))
    );
    CREATE TRIGGER are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON rule_layers
      EXECUTE FUNCTION refuse_change('Rule sets explain the claims decided by them, and are never edited');
  `;
}
