import { SqlMigration } from '#database';

const SUPERSEDED = 'Dated rows are superseded, never edited';

/** Funds, their allocations to contracts, and what claims draw on them. Money is in cents. */
export class Funds1790000000330 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE funds (
      fund text COLLATE "C" PRIMARY KEY, board text COLLATE "C" NOT NULL REFERENCES boards,
      name text NOT NULL, ledger_code text
    );
    CREATE TABLE fund_history (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, key text COLLATE "C" NOT NULL, record jsonb NOT NULL,
      superseded_at timestamptz NOT NULL DEFAULT now(), superseded_by text NOT NULL
    );
    CREATE INDEX ON fund_history (key);
    CREATE TRIGGER is_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON fund_history
      EXECUTE FUNCTION refuse_change('History cannot be edited');

    CREATE TABLE allocations (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      contract text COLLATE "C" NOT NULL, fund text COLLATE "C" NOT NULL REFERENCES funds,
      from_date date NOT NULL, to_date date CHECK (to_date >= from_date), amount bigint NOT NULL CHECK (amount >= 0),
      procedure text COLLATE "C", priority integer NOT NULL,
      recorded_at timestamptz NOT NULL DEFAULT now(), recorded_by text NOT NULL,
      superseded_at timestamptz, superseded_by text
    );
    CREATE TRIGGER are_kept BEFORE DELETE OR TRUNCATE ON allocations EXECUTE FUNCTION refuse_change('${SUPERSEDED}');
    CREATE TRIGGER are_protected BEFORE UPDATE ON allocations FOR EACH ROW
      EXECUTE FUNCTION refuse_change_except('${SUPERSEDED}', superseded_at, superseded_by);
    CREATE TRIGGER stay_superseded BEFORE UPDATE ON allocations FOR EACH ROW WHEN (OLD.superseded_at IS NOT NULL)
      EXECUTE FUNCTION refuse_change('${SUPERSEDED}');
    CREATE TRIGGER revise AFTER INSERT OR UPDATE ON funds EXECUTE FUNCTION revise_catalog();
    CREATE TRIGGER revise AFTER INSERT OR UPDATE ON allocations EXECUTE FUNCTION revise_catalog();

    ALTER TABLE claims ADD over_ceiling bigint NOT NULL DEFAULT 0, ADD draws jsonb, ADD moved_draws jsonb;
    -- moved_draws joins the columns that may still change on a finalized claim.
    DO $$
    DECLARE
      definition text := (SELECT pg_get_triggerdef(oid) FROM pg_trigger
        WHERE tgrelid = 'claims'::regclass AND tgname = 'are_protected');
    BEGIN
      DROP TRIGGER are_protected ON claims;
      EXECUTE left(definition, -1) || ', moved_draws)';
    END $$;

    CREATE TABLE fund_uses (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      contract text COLLATE "C" NOT NULL, fund text COLLATE "C" NOT NULL, procedure text COLLATE "C",
      service_date date NOT NULL, amount bigint NOT NULL
    );
    CREATE INDEX ON fund_uses (contract, fund, service_date);

    CREATE TABLE fund_moves (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      claim_number text COLLATE "C" NOT NULL, board text COLLATE "C" NOT NULL, upi text COLLATE "C" NOT NULL,
      contract text COLLATE "C" NOT NULL, from_fund text COLLATE "C", to_fund text COLLATE "C",
      amount bigint NOT NULL CHECK (amount > 0), posted_date date NOT NULL, posted_by text NOT NULL
    );
    CREATE INDEX ON fund_moves (claim_number);
    CREATE TRIGGER are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON fund_moves
      EXECUTE FUNCTION refuse_change('A move between funds cannot be changed');
  `;
}
