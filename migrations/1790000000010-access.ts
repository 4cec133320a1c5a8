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

    CREATE TABLE users (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      name text COLLATE "C" NOT NULL UNIQUE,
      password_hash text NOT NULL,
      roles text[] NOT NULL,
      board text,
      upi text,
      disabled boolean NOT NULL,
      failed_sign_ins integer NOT NULL,
      locked_until timestamptz,
      last_sign_in_at timestamptz,
      created_at timestamptz NOT NULL DEFAULT now(),
      CHECK (('provider' = ANY (roles)) = (upi IS NOT NULL))
    );

    CREATE TABLE sessions (
      hash text PRIMARY KEY,
      user_id integer NOT NULL REFERENCES users,
      started_at timestamptz NOT NULL,
      last_seen_at timestamptz NOT NULL
    );
    CREATE INDEX ON sessions (user_id);

    CREATE TABLE tokens (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      hash text NOT NULL UNIQUE,
      name text NOT NULL,
      roles text[] NOT NULL,
      board text,
      upi text,
      created_by text NOT NULL,
      user_id integer REFERENCES users,
      created_at timestamptz NOT NULL DEFAULT now(),
      expires_at timestamptz NOT NULL,
      revoked_at timestamptz,
      last_used_at timestamptz,
      CHECK (('provider' = ANY (roles)) = (upi IS NOT NULL))
    );

    -- The replies to writes that came with an Idempotency-Key. One with no fingerprint is still being made.
    CREATE TABLE kept_replies (
      id text PRIMARY KEY,
      fingerprint text,
      reply bytea,
      touched_at timestamptz NOT NULL DEFAULT now()
    );
    CREATE INDEX ON kept_replies (touched_at);

    CREATE TABLE audit_entries (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      at timestamptz NOT NULL DEFAULT now(),
      actor text NOT NULL,
      token_id integer,
      action text NOT NULL,
      subject text NOT NULL,
      board text,
      details jsonb
    );
    CREATE INDEX ON audit_entries (subject, id);
    CREATE INDEX ON audit_entries (board, id);
    CREATE TRIGGER audit_entries_are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entries
      EXECUTE FUNCTION refuse_change('The audit trail cannot be edited');
  `;
}
