import { SqlMigration } from '#database';

const SUPERSEDED = 'Dated rows are superseded, never edited';

/** Adds members' other insurance, a board's `duplicates_by`, and the date of a set's national file. */
export class InsuranceAndDuplicatesBy1790000000301 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE boards ADD duplicates_by text[] NOT NULL DEFAULT '{}';
    ALTER TABLE packed_sets ADD edition date;

    CREATE TABLE insurance (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, uci text COLLATE "C" NOT NULL REFERENCES members,
      carrier text NOT NULL, from_date date NOT NULL, to_date date CHECK (to_date >= from_date), policy text,
      recorded_at timestamptz NOT NULL DEFAULT now(), recorded_by text NOT NULL, superseded_at timestamptz, superseded_by text
    );
    CREATE INDEX ON insurance (uci);
    CREATE TRIGGER are_kept BEFORE DELETE OR TRUNCATE ON insurance EXECUTE FUNCTION refuse_change('${SUPERSEDED}');
    CREATE TRIGGER are_protected BEFORE UPDATE ON insurance FOR EACH ROW
      EXECUTE FUNCTION refuse_change_except('${SUPERSEDED}', superseded_at, superseded_by);
    CREATE TRIGGER stay_superseded BEFORE UPDATE ON insurance FOR EACH ROW WHEN (OLD.superseded_at IS NOT NULL)
      EXECUTE FUNCTION refuse_change('${SUPERSEDED}');
  `;
}
