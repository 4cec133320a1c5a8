import { SqlMigration } from '#database';

const NEVER_EDITED = 'Dated rows are superseded, never edited';

/** Rates that turn on more of a line, schedules, programs and fee scales. The defaults price every claim as before. */
export class RatesAndFeeScales1790000000311 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE rate_schedules (schedule text COLLATE "C" PRIMARY KEY, board text COLLATE "C" REFERENCES boards);

    ALTER TABLE rates
      ADD schedule text COLLATE "C" REFERENCES rate_schedules, ADD CHECK ((contract = '') = (schedule IS NOT NULL)),
      ADD modifiers text[] NOT NULL DEFAULT '{}', ADD places text[] NOT NULL DEFAULT '{}', ADD level text,
      ADD after_units bigint CHECK (after_units >= 0);
    CREATE INDEX ON rates (schedule) WHERE schedule IS NOT NULL;

    ALTER TABLE contracts
      ADD schedule text COLLATE "C", ADD percent integer NOT NULL DEFAULT 10000 CHECK (percent >= 0),
      ADD program text, ADD priority integer NOT NULL DEFAULT 1;

    ALTER TABLE spans
      ADD income bigint CHECK (income >= 0), ADD household integer CHECK (household > 0),
      ADD monthly_cap bigint CHECK (monthly_cap >= 0),
      ALTER sliding_fee_percent DROP NOT NULL, ADD CHECK (sliding_fee_percent IS NOT NULL OR income IS NOT NULL);

    CREATE TABLE fee_scales (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      board text COLLATE "C" NOT NULL REFERENCES boards, household integer NOT NULL CHECK (household > 0),
      income_up_to bigint NOT NULL CHECK (income_up_to >= 0), percent integer NOT NULL CHECK (percent BETWEEN 0 AND 10000),
      monthly_cap bigint CHECK (monthly_cap >= 0), from_date date, to_date date CHECK (to_date >= from_date),
      recorded_at timestamptz NOT NULL DEFAULT now(), recorded_by text NOT NULL,
      superseded_at timestamptz, superseded_by text
    );
    CREATE TRIGGER revise AFTER INSERT OR UPDATE ON fee_scales EXECUTE FUNCTION revise_catalog();
    CREATE TRIGGER are_kept BEFORE DELETE OR TRUNCATE ON fee_scales EXECUTE FUNCTION refuse_change('${NEVER_EDITED}');
    CREATE TRIGGER are_protected BEFORE UPDATE ON fee_scales FOR EACH ROW
      EXECUTE FUNCTION refuse_change_except('${NEVER_EDITED}', superseded_at, superseded_by);
    CREATE TRIGGER stay_superseded BEFORE UPDATE ON fee_scales FOR EACH ROW WHEN (OLD.superseded_at IS NOT NULL)
      EXECUTE FUNCTION refuse_change('${NEVER_EDITED}');

    ALTER TABLE claims ADD pricing jsonb;
  `;
}
