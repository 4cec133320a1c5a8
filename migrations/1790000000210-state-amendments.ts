import { SqlMigration } from '#database';

const VOID_OWED =
  'The state paid this claim, and it was reversed before Claimboard sent voids. If the service was real and the ' +
  'state rejected it, refresh its newest claim. Otherwise send the void, unless the FFP was paid back another way.';

/** Replacements and voids to the state, and providers' changes that wait for its answer. */
export class StateAmendments1790000000210 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE claims ADD state_payment bigint, ADD change_waiting text;
    -- Both may change on a finalized claim, beside the columns that the trigger names already.
    DO $$ DECLARE
      definition text := (SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = 'claims'::regclass AND tgname = 'are_protected');
    BEGIN
      DROP TRIGGER are_protected ON claims;
      EXECUTE left(definition, -1) || ', state_payment, change_waiting)';
    END $$;
    CREATE INDEX medicaid_reversals ON claims (upi) WHERE reversal AND funding = 'MCD';

    CREATE TABLE waiting_changes (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      submission text COLLATE "C" NOT NULL,
      kind text NOT NULL CHECK (kind IN ('replacement', 'void')),
      made_at text NOT NULL,
      came_after text COLLATE "C" NOT NULL,
      sent jsonb NOT NULL,
      arrival jsonb NOT NULL,
      awaited text COLLATE "C",
      standing text NOT NULL CHECK (standing IN ('waiting', 'applied', 'refused')),
      added text[] NOT NULL
    );
    CREATE INDEX ON waiting_changes (submission, id) WHERE standing = 'waiting';
    CREATE VIEW waiting_change_rows AS SELECT id, submission, kind, standing, added FROM waiting_changes;

    ALTER TABLE state_extracts ADD replacements integer NOT NULL DEFAULT 0, ADD voids integer NOT NULL DEFAULT 0;

    DROP VIEW state_claim_rows;
    DROP TRIGGER payments_stand ON state_claims;
    ALTER TABLE state_claims
      ADD replaces text COLLATE "C",
      ADD freed boolean NOT NULL DEFAULT false,
      ADD booked_paid bigint NOT NULL DEFAULT 0,
      ADD booked_ffp bigint NOT NULL DEFAULT 0,
      ADD later_number text,
      ADD void_extract_id integer,
      ADD void_standing text CHECK (void_standing IN ('withheld', 'sent', 'notReceived', 'pended', 'accepted', 'rejected'));
    -- Every row is written, since the trigger would read a default that is not yet stored as null.
    UPDATE state_claims SET freed = standing = 'notReceived';
    CREATE INDEX ON state_claims (replaces) WHERE replaces IS NOT NULL;
    CREATE INDEX ON state_claims (void_extract_id) WHERE void_extract_id IS NOT NULL;
    CREATE INDEX state_claims_unanswered ON state_claims (extract_id) WHERE standing IN ('sent', 'pended');
    CREATE TRIGGER payments_stand BEFORE DELETE ON state_claims FOR EACH ROW WHEN (OLD.standing = 'paid')
      EXECUTE FUNCTION refuse_change('A payment by the state is recorded once');
    CREATE TRIGGER are_protected BEFORE UPDATE ON state_claims FOR EACH ROW WHEN (OLD.standing = 'paid')
      EXECUTE FUNCTION refuse_change_except('A payment by the state is recorded once',
        booked_paid, booked_ffp, later_number, void_extract_id, void_standing);

    UPDATE state_claims SET booked_paid = booked.paid, booked_ffp = booked.ffp FROM (
      SELECT claim_number, sum(booked_paid) AS paid, sum(booked_ffp) AS ffp
      FROM state_items WHERE booked_paid IS NOT NULL GROUP BY claim_number
    ) booked WHERE booked.claim_number = state_claims.claim_number;

    CREATE VIEW state_claim_rows AS
      SELECT claim_number, extract_id, medicaid_id, standing, answer_date, trace_number,
        coalesce(later_number, state_number) AS state_number, state_charge, state_paid + booked_paid AS state_paid,
        ffp_percent, ffp + booked_ffp AS ffp, errors, replaces, freed, void_extract_id, void_standing, system, sent_date,
        standing = 'paid' AND state_paid + booked_paid > 0 AND coalesce(void_standing, '') NOT IN ('sent', 'pended', 'accepted')
          AND NOT EXISTS (SELECT FROM state_claims later
            WHERE later.replaces IS NOT NULL AND later.replaces = own.claim_number AND later.standing = 'paid')
          AS stands
      FROM state_claims own JOIN state_extracts ON id = extract_id;

    CREATE TABLE state_answers (fingerprint text COLLATE "C" PRIMARY KEY);

    ALTER TABLE state_items ADD state_number text, DROP CONSTRAINT state_items_fingerprint_key,
      ADD UNIQUE (fingerprint, trace_number);
    CREATE INDEX ON state_items (claim_number);
    CREATE INDEX open_state_items ON state_items (kind) WHERE resolved_date IS NULL;

    -- The newest claim of each line learns what the state has paid for the line.
    UPDATE claims SET state_payment = payments.paid FROM (
      SELECT DISTINCT ON (left(claim_number, 10)) left(claim_number, 10) AS family, state_paid AS paid
      FROM state_claim_rows WHERE stands ORDER BY left(claim_number, 10), claim_number DESC
    ) payments WHERE left(claim_number, 10) = family AND NOT reversal AND NOT has_split;
    UPDATE claims SET state_status = 'takenBack'
      WHERE NOT reversal AND claim_number IN (SELECT claim_number FROM state_claim_rows WHERE standing = 'paid' AND NOT stands);

    -- 0.1.0 sent no voids, and a board may have paid the FFP back by hand. So staff say which of these go. A payment
    -- is left out if a split that is still open can take its place.
    UPDATE state_claims SET void_standing = 'withheld' WHERE claim_number IN (
      SELECT old.claim_number FROM claims old JOIN state_claim_rows USING (claim_number)
      WHERE old.reversal AND stands AND NOT EXISTS (
        SELECT FROM claims heir
        WHERE heir.claim_number > old.claim_number AND heir.claim_number < left(old.claim_number, 10) || '~'
          AND NOT heir.reversal AND heir.status = 'payable' AND heir.reversal_reason IS NULL AND heir.net > 0
          AND (heir.board, heir.ledger_reference) = (old.board, old.ledger_reference)
          AND NOT EXISTS (
            SELECT FROM state_claim_rows later
            WHERE later.stands AND later.claim_number > old.claim_number AND later.claim_number <= heir.claim_number)));
    INSERT INTO state_items (fingerprint, kind, board, upi, claim_number, amount, codes, trace_number, file, listed_date, message)
      SELECT 'voidOwed ' || claim_number, 'voidOwed', board, upi, claim_number, state_paid, '{}', '', '',
        coalesce(answer_date, sent_date), '${VOID_OWED}'
      FROM claims JOIN state_claim_rows USING (claim_number) WHERE reversal AND void_standing = 'withheld' ORDER BY claim_number;
  `;
}
