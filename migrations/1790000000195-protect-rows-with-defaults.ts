import { SqlMigration } from '#database';

/**
 * A row that is older than a column does not hold that column's default, and jsonb_populate_record reads it as null.
 * to_jsonb reads it rightly but is slower, so it is asked only before a refusal.
 */
export class ProtectRowsWithDefaults1790000000195 extends SqlMigration {
  protected readonly sql = `
    CREATE OR REPLACE FUNCTION refuse_change_except() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
      blanks jsonb := jsonb_object(TG_ARGV[1:], array_fill(NULL::text, ARRAY[TG_NARGS - 1]));
    BEGIN
      IF jsonb_populate_record(OLD, blanks) *<> jsonb_populate_record(NEW, blanks) THEN
        IF to_jsonb(OLD) - TG_ARGV[1:] <> to_jsonb(NEW) - TG_ARGV[1:] THEN
          RAISE EXCEPTION '%', TG_ARGV[0] USING ERRCODE = 'restrict_violation';
        END IF;
      END IF;
      RETURN NEW;
    END $$;
  `;
}
