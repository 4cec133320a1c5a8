import { SqlMigration } from '#database';

const VERSION_COLUMNS = `recorded_at timestamptz NOT NULL DEFAULT now(), recorded_by text NOT NULL,
  superseded_at timestamptz, superseded_by text`;

/** A dated row explains the claims decided on it, so the one change that it allows is to be superseded, once. */
const keepVersions = (table: string, facts: string): string => `
  CREATE TRIGGER are_kept BEFORE UPDATE OF id, from_date, to_date, recorded_at, recorded_by, ${facts}
    OR DELETE OR TRUNCATE ON ${table} EXECUTE FUNCTION refuse_change('Dated rows are superseded, never edited');
  CREATE TRIGGER stay_superseded BEFORE UPDATE ON ${table} FOR EACH ROW WHEN (OLD.superseded_at IS NOT NULL)
    EXECUTE FUNCTION refuse_change('Dated rows are superseded, never edited');`;

/** An undated record as it stood before each change. */
const historyOf = (noun: string): string => `
  CREATE TABLE ${noun}_history (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, key text COLLATE "C" NOT NULL, record jsonb NOT NULL,
    superseded_at timestamptz NOT NULL DEFAULT now(), superseded_by text NOT NULL
  );
  CREATE INDEX ON ${noun}_history (key);
  CREATE TRIGGER is_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON ${noun}_history
    EXECUTE FUNCTION refuse_change('History cannot be edited');`;

/** Contracts and membership. Money is in cents, units in thousandths, percentages in hundredths. */
export class Reference1790000000020 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE boards (
      board text COLLATE "C" PRIMARY KEY, name text NOT NULL, company text NOT NULL, tax_id text NOT NULL,
      address text NOT NULL, city text NOT NULL, state text NOT NULL, zip text NOT NULL,
      contact_name text NOT NULL, phone text NOT NULL,
      check_numbers text NOT NULL CHECK (check_numbers IN ('auditor', 'sequence')),
      finalize_after_days integer NOT NULL CHECK (finalize_after_days >= 0),
      year_starts text NOT NULL, receiver_ids text[] NOT NULL, bank_routing text, bank_account text
    );

    CREATE TABLE providers (
      upi text COLLATE "C" PRIMARY KEY, npi text NOT NULL, name text NOT NULL, tax_id text NOT NULL,
      address text NOT NULL, city text NOT NULL, state text NOT NULL, zip text NOT NULL,
      vendor text, vendor_name text, vendor_npi text, vendor_tax_id text,
      era_version text NOT NULL CHECK (era_version IN ('5010', '4010')), bank_routing text, bank_account text
    );

    CREATE TABLE procedures (
      procedure text COLLATE "C" PRIMARY KEY, description text NOT NULL,
      system text NOT NULL CHECK (system IN ('MH', 'AD')),
      modifiers text[] NOT NULL, medicaid_modifiers text[] NOT NULL,
      diagnosis_required boolean NOT NULL, unit_minutes integer CHECK (unit_minutes > 0),
      crisis boolean NOT NULL, authorization_required boolean NOT NULL,
      medicaid_medef text, non_medicaid_medef text
    );

    CREATE TABLE contracts (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      contract text COLLATE "C" NOT NULL, upi text COLLATE "C" NOT NULL REFERENCES providers,
      funding text NOT NULL CHECK (funding IN ('MCD', 'NON')),
      from_date date NOT NULL, to_date date CHECK (to_date >= from_date),
      board text COLLATE "C" REFERENCES boards, panel text,
      withhold_percent integer NOT NULL CHECK (withhold_percent BETWEEN 0 AND 10000),
      ${VERSION_COLUMNS}
    );

    CREATE TABLE rates (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      contract text COLLATE "C" NOT NULL, procedure text COLLATE "C" NOT NULL REFERENCES procedures, modifier text,
      from_date date NOT NULL, to_date date CHECK (to_date >= from_date),
      rate bigint NOT NULL CHECK (rate >= 0), basis text NOT NULL CHECK (basis IN ('unit', 'case')),
      ${VERSION_COLUMNS}
    );

    CREATE TABLE limits (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      procedure text COLLATE "C" NOT NULL REFERENCES procedures,
      period text NOT NULL CHECK (period IN ('day', 'year')), units bigint NOT NULL CHECK (units >= 0),
      funding text CHECK (funding IN ('MCD', 'NON')), board text COLLATE "C" REFERENCES boards,
      min_age integer, max_age integer, from_date date, to_date date CHECK (to_date >= from_date),
      ${VERSION_COLUMNS}
    );

    -- Changes whenever a table above does, which tells each process to read them again.
    CREATE TABLE catalog_revision (revision uuid NOT NULL);
    INSERT INTO catalog_revision VALUES (gen_random_uuid());
    CREATE FUNCTION revise_catalog() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      UPDATE catalog_revision SET revision = gen_random_uuid();
      RETURN NULL;
    END $$;
    ${['boards', 'providers', 'procedures', 'contracts', 'rates', 'limits']
      .map((table) => `CREATE TRIGGER revise AFTER INSERT OR UPDATE ON ${table} EXECUTE FUNCTION revise_catalog();`)
      .join('\n')}

    CREATE TABLE plans (
      plan text COLLATE "C" PRIMARY KEY, board text COLLATE "C" NOT NULL REFERENCES boards,
      line_of_business text NOT NULL CHECK (line_of_business IN ('MCD', 'NON')),
      group_code text NOT NULL, security_code text NOT NULL,
      copay bigint NOT NULL CHECK (copay >= 0), deductible bigint NOT NULL CHECK (deductible >= 0)
    );

    CREATE TABLE members (
      uci text COLLATE "C" PRIMARY KEY, last_name text NOT NULL, first_name text NOT NULL, middle_name text,
      birth_date date NOT NULL, sex text NOT NULL, ssn text, address text, city text, state text, zip text,
      race text, ethnicity text, pseudo boolean NOT NULL,
      -- The names as they are compared: without case, accents, spaces or punctuation.
      last_key text COLLATE "C" NOT NULL, first_key text COLLATE "C" NOT NULL,
      -- Null where the state enrolled the member, and where the UCI was given rather than assigned.
      enrolled_by text COLLATE "C", assigned_number bigint
    );
    CREATE INDEX ON members (last_key, first_key, uci);
    CREATE INDEX ON members (birth_date);
    CREATE INDEX ON members (ssn) WHERE ssn IS NOT NULL;
    CREATE INDEX ON members (enrolled_by) WHERE enrolled_by IS NOT NULL;
    CREATE INDEX ON members (assigned_number) WHERE assigned_number IS NOT NULL;

    CREATE TABLE spans (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      uci text COLLATE "C" NOT NULL REFERENCES members, plan text COLLATE "C" NOT NULL REFERENCES plans,
      from_date date NOT NULL, to_date date CHECK (to_date >= from_date),
      medicaid_id text COLLATE "C", panel text, county text, rider text,
      sliding_fee_percent integer NOT NULL CHECK (sliding_fee_percent BETWEEN 0 AND 10000),
      ${VERSION_COLUMNS},
      -- On a 64-bit hash of the UCI, because this kind of index takes a number three times as fast as text.
      EXCLUDE USING gist (hashtextextended(uci, 0) WITH =, daterange(from_date, to_date, '[]') WITH &&)
        WHERE (superseded_at IS NULL)
    );
    CREATE INDEX ON spans (uci, from_date);
    CREATE INDEX ON spans (plan) WHERE superseded_at IS NULL;
    CREATE INDEX ON spans (medicaid_id) WHERE medicaid_id IS NOT NULL AND superseded_at IS NULL;
    CREATE INDEX ON contracts (contract);
    CREATE INDEX ON rates (contract);

    -- Published for other libraries to read, where a join must be made in the database.
    CREATE VIEW coverage AS
      SELECT uci, from_date, to_date, medicaid_id, plan, board, line_of_business, security_code, company
      FROM spans JOIN plans USING (plan) JOIN boards USING (board) WHERE superseded_at IS NULL;
    CREATE VIEW member_rows AS
      SELECT uci, last_name, first_name, middle_name, birth_date, sex, right(ssn, 4) AS ssn_ending,
        address, city, state, zip, race, ethnicity, pseudo, enrolled_by FROM members;
    CREATE VIEW span_rows AS
      SELECT id, superseded_at IS NULL AS in_force, uci, from_date, to_date, plan, board, line_of_business, group_code,
        medicaid_id, panel, county, rider, sliding_fee_percent FROM spans JOIN plans USING (plan);
    CREATE VIEW contract_rows AS SELECT id AS contract_id, contract FROM contracts;

    ${keepVersions('contracts', 'contract, upi, funding, board, panel, withhold_percent')}
    ${keepVersions('rates', 'contract, procedure, modifier, rate, basis')}
    ${keepVersions('limits', 'procedure, period, units, funding, board, min_age, max_age')}
    ${keepVersions('spans', 'uci, plan, medicaid_id, panel, county, rider, sliding_fee_percent')}
    ${['board', 'provider', 'procedure', 'plan', 'member'].map(historyOf).join('')}
  `;
}
