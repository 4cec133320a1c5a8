import { SqlMigration } from '#database';

const SUPERSEDED = 'Dated rows are superseded, never edited';

/** Gives limits their further periods and measures, and adds conflicts. A stored limit keeps its meaning. */
export class LimitsAndConflicts1790000000320 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE limits
      DROP CONSTRAINT limits_procedure_fkey, DROP CONSTRAINT limits_period_check,
      ADD CHECK (period IN ('day', 'week', 'month', 'year', 'calendar_year', 'lifetime')),
      ADD measure text NOT NULL DEFAULT 'units' CHECK (measure IN ('units', 'minutes', 'dollars', 'days', 'admissions')),
      ADD per text NOT NULL DEFAULT 'member' CHECK (per IN ('member', 'provider', 'practitioner')),
      ADD modifiers text[] NOT NULL DEFAULT '{}',
      ADD beyond text NOT NULL DEFAULT 'deny' CHECK (beyond IN ('deny', 'hold', 'authorize')),
      ADD source text;

    CREATE TABLE conflicts (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      procedure text COLLATE "C" NOT NULL, kind text NOT NULL CHECK (kind IN ('excludes', 'requires')),
      other text COLLATE "C" NOT NULL, scope text NOT NULL CHECK (scope IN ('provider', 'practitioner', 'member')),
      except_modifiers text[] NOT NULL, except_first_day boolean NOT NULL, board text COLLATE "C" REFERENCES boards,
      from_date date, to_date date CHECK (to_date >= from_date), source text,
      recorded_at timestamptz NOT NULL DEFAULT now(), recorded_by text NOT NULL,
      superseded_at timestamptz, superseded_by text
    );
    CREATE TRIGGER revise AFTER INSERT OR UPDATE ON conflicts EXECUTE FUNCTION revise_catalog();
    CREATE TRIGGER are_kept BEFORE DELETE OR TRUNCATE ON conflicts EXECUTE FUNCTION refuse_change('${SUPERSEDED}');
    CREATE TRIGGER are_protected BEFORE UPDATE ON conflicts FOR EACH ROW
      EXECUTE FUNCTION refuse_change_except('${SUPERSEDED}', superseded_at, superseded_by);
    CREATE TRIGGER stay_superseded BEFORE UPDATE ON conflicts FOR EACH ROW WHEN (OLD.superseded_at IS NOT NULL)
      EXECUTE FUNCTION refuse_change('${SUPERSEDED}');

    CREATE TABLE conflict_notes (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      claim_number text COLLATE "C" NOT NULL, uci text COLLATE "C" NOT NULL, upi text COLLATE "C" NOT NULL, file_id bigint
    );
    CREATE INDEX ON conflict_notes (claim_number);
    CREATE INDEX ON conflict_notes (uci);
    CREATE INDEX ON conflict_notes (upi);
    CREATE VIEW conflict_note_rows AS SELECT claim_number, uci FROM conflict_notes;
  `;
}
