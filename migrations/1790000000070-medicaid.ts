import { SqlMigration } from '#database';

/** The double loop and the state's eligibility file. Money is in cents, percentages in hundredths. */
export class Medicaid1790000000070 extends SqlMigration {
  protected readonly sql = `
    -- One 837P to the state. It gathers claims until it is sealed, which stores its bytes and dates it.
    CREATE TABLE state_extracts (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      board text COLLATE "C" NOT NULL,
      system text NOT NULL CHECK (system IN ('MH', 'AD')),
      sent_date date,
      sent_by text,
      claims integer NOT NULL DEFAULT 0,
      net bigint NOT NULL DEFAULT 0,
      awaits_writing boolean NOT NULL DEFAULT false,
      not_received_date date,
      note text
    );
    CREATE UNIQUE INDEX one_open_extract ON state_extracts (board, system) WHERE sent_date IS NULL;

    CREATE TABLE state_extract_chunks (
      extract_id integer NOT NULL REFERENCES state_extracts, position integer NOT NULL, content bytea NOT NULL,
      PRIMARY KEY (extract_id, position)
    );
    CREATE TRIGGER are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON state_extract_chunks
      EXECUTE FUNCTION refuse_change('An extract is stored as it was sent');

    -- One row for each claim that ever went to the state, however often it went.
    CREATE TABLE state_claims (
      claim_number text COLLATE "C" PRIMARY KEY,
      extract_id integer NOT NULL,
      medicaid_id text NOT NULL,
      standing text NOT NULL CHECK (standing IN ('sent', 'notReceived', 'pended', 'paid', 'rejected')),
      answer_date date,
      trace_number text,
      state_number text,
      state_charge bigint,
      state_paid bigint,
      ffp_percent integer,
      ffp bigint,
      errors text[],
      CHECK ((standing = 'paid') = (ffp IS NOT NULL))
    );
    CREATE INDEX ON state_claims (extract_id, claim_number);
    CREATE TRIGGER payments_stand BEFORE UPDATE OR DELETE ON state_claims FOR EACH ROW WHEN (OLD.standing = 'paid')
      EXECUTE FUNCTION refuse_change('A payment by the state is recorded once');

    -- What the state said that a person must look at.
    CREATE TABLE state_items (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      fingerprint text NOT NULL UNIQUE,
      kind text NOT NULL,
      board text COLLATE "C",
      upi text COLLATE "C",
      claim_number text COLLATE "C",
      amount bigint NOT NULL,
      codes text[] NOT NULL,
      trace_number text NOT NULL,
      file text NOT NULL,
      listed_date date NOT NULL,
      message text NOT NULL,
      resolved_date date,
      resolved_by text,
      note text,
      -- What staff booked, on resolving it, to its claim's payment and FFP.
      booked_paid bigint,
      booked_ffp bigint
    );

    -- What other libraries may read. The amounts are those of the first payment and of all that was booked since.
    CREATE VIEW state_claim_rows AS
      SELECT claim_number, extract_id, medicaid_id, standing, answer_date, trace_number, state_number, state_charge,
        state_paid + coalesce(booked_paid, 0) AS state_paid, ffp_percent, ffp + coalesce(booked_ffp, 0) AS ffp,
        errors, system, sent_date
      FROM state_claims JOIN state_extracts ON id = extract_id LEFT JOIN (
        SELECT claim_number, sum(booked_paid)::bigint AS booked_paid, sum(booked_ffp)::bigint AS booked_ffp
        FROM state_items WHERE booked_paid IS NOT NULL GROUP BY claim_number
      ) booked USING (claim_number);

    -- The state's latest word on each person who is, or may be, a member. Nobody else's is kept.
    CREATE SEQUENCE state_eligibility_loads AS integer;
    CREATE TABLE state_eligibility (
      load integer NOT NULL,
      medicaid_id text COLLATE "C" NOT NULL,
      last_name text NOT NULL,
      first_name text NOT NULL,
      birth_date date NOT NULL,
      ssn_ending text,
      from_date date NOT NULL,
      to_date date,
      -- Either the member, or why a person must choose among the candidates.
      uci text COLLATE "C",
      doubt text,
      candidates text[] COLLATE "C" NOT NULL,
      CHECK ((uci IS NULL) <> (doubt IS NULL))
    );
    CREATE INDEX ON state_eligibility (medicaid_id);
    CREATE INDEX ON state_eligibility (uci);

    -- What staff decided, which holds for every later file.
    CREATE TABLE state_matches (
      medicaid_id text COLLATE "C" NOT NULL, uci text COLLATE "C" NOT NULL, same_person boolean NOT NULL,
      PRIMARY KEY (medicaid_id, uci)
    );
    CREATE UNIQUE INDEX ON state_matches (medicaid_id) WHERE same_person;

    -- Each percentage holds from its date of service until the next. The first is a placeholder.
    CREATE TABLE ffp_rates (
      from_date date PRIMARY KEY,
      percent integer NOT NULL CHECK (percent BETWEEN 0 AND 10000),
      set_by text
    );
    INSERT INTO ffp_rates (from_date, percent) VALUES ('1900-01-01', 6000);
  `;
}
