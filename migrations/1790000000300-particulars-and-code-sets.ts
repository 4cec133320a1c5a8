import { SqlMigration } from '#database';

const SUPERSEDED = 'Dated rows are superseded, never edited';

const datedTable = (table: string, columns: string): string => `
  CREATE TABLE ${table} (
    id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, ${columns},
    from_date date, to_date date CHECK (to_date >= from_date),
    recorded_at timestamptz NOT NULL DEFAULT now(), recorded_by text NOT NULL, superseded_at timestamptz, superseded_by text
  );
  CREATE TRIGGER are_kept BEFORE DELETE OR TRUNCATE ON ${table} EXECUTE FUNCTION refuse_change('${SUPERSEDED}');
  CREATE TRIGGER are_protected BEFORE UPDATE ON ${table} FOR EACH ROW
    EXECUTE FUNCTION refuse_change_except('${SUPERSEDED}', superseded_at, superseded_by);
  CREATE TRIGGER stay_superseded BEFORE UPDATE ON ${table} FOR EACH ROW WHEN (OLD.superseded_at IS NOT NULL)
    EXECUTE FUNCTION refuse_change('${SUPERSEDED}');`;

/** Keeps a line's particulars, and adds practitioners and code sets. */
export class ParticularsAndCodeSets1790000000300 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE claims ADD practitioner text, ADD supervisor text, ADD facility text, ADD delay_reason text,
      ADD named_contract text, ADD contract_note text, ADD payer_id text;

    ${datedTable(
      'practitioners',
      `npi text COLLATE "C" NOT NULL, last_name text NOT NULL, first_name text NOT NULL, level text NOT NULL,
       upi text COLLATE "C" REFERENCES providers`,
    )}
    CREATE INDEX ON practitioners (npi);

    ${datedTable('code_sets', 'set text COLLATE "C" NOT NULL, code text COLLATE "C" NOT NULL')}
    CREATE INDEX ON code_sets (set, code);
    CREATE TABLE packed_sets (
      set text COLLATE "C" PRIMARY KEY, board text COLLATE "C" REFERENCES boards, codes integer NOT NULL, packed text NOT NULL
    );

    CREATE TRIGGER revise AFTER INSERT OR UPDATE ON practitioners EXECUTE FUNCTION revise_catalog();
    CREATE TRIGGER revise AFTER INSERT OR UPDATE ON packed_sets EXECUTE FUNCTION revise_catalog();
  `;
}
