import { SqlMigration } from '#database';

export class Access1790000000010 extends SqlMigration {
  protected readonly sql = `
    CREATE EXTENSION IF NOT EXISTS btree_gist;
    CREATE EXTENSION IF NOT EXISTS pg_trgm;

    -- For any trigger that guards stored facts. Its argument is the message.
    CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      RAISE EXCEPTION '%', TG_ARGV[0] USING ERRCODE = 'restrict_violation';
    END $$;

    CREATE TABLE tokens (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      hash bytea NOT NULL UNIQUE,
      name text NOT NULL,
      roles text[] NOT NULL,
      board text,
      upi text
    );

    CREATE TABLE audit_entries (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      at timestamptz NOT NULL DEFAULT now(),
      actor text NOT NULL,
      action text NOT NULL,
      subject text NOT NULL,
      board text,
      details jsonb
    );
    CREATE TRIGGER audit_entries_are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entries
      EXECUTE FUNCTION refuse_change('The audit trail cannot be edited');
  `;
}
