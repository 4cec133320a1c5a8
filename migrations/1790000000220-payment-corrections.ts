import { SqlMigration } from '#database';

/** Voided and renumbered payments, refunds ahead of the run, and undone settlements. */
export class PaymentCorrections1790000000220 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE payment_changes (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      payment_id integer NOT NULL REFERENCES payments,
      kind text NOT NULL CHECK (kind IN ('void', 'renumber', 'reissue')),
      old_number text COLLATE "C",
      old_date date,
      new_number text COLLATE "C",
      new_date date,
      note text NOT NULL,
      posted_date date NOT NULL,
      posted_by text NOT NULL,
      old_key text COLLATE "C" GENERATED ALWAYS AS (regexp_replace(old_number, '^0+(?=[0-9]+$)', '')) STORED
    );
    CREATE INDEX ON payment_changes (payment_id);
    CREATE INDEX ON payment_changes (old_key);
    CREATE TRIGGER are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON payment_changes
      EXECUTE FUNCTION refuse_change('A void or a new number cannot be changed');

    DROP TRIGGER are_protected ON payments;
    DROP TRIGGER payments_are_posted_once ON payments;
    ALTER TABLE payments
      ADD offsets jsonb NOT NULL DEFAULT '[]',
      ADD payee_account jsonb,
      ADD warnings text[] NOT NULL DEFAULT '{}',
      ADD void_date date,
      DROP CONSTRAINT payments_check,
      DROP CONSTRAINT payments_balance_from_key,
      DROP CONSTRAINT payments_board_number_key_key,
      DROP CONSTRAINT payments_payer_tax_id_number_key_key;
    UPDATE payments SET offsets = taken.offsets
    FROM (SELECT payment_id, jsonb_agg(jsonb_build_object('settlement', id, 'amount', amount) ORDER BY id) AS offsets
      FROM settlements GROUP BY payment_id) taken
    WHERE taken.payment_id = balance_from;

    CREATE UNIQUE INDEX balances_come_back_once ON payments (balance_from) WHERE void_date IS NULL;
    CREATE INDEX payments_with_offsets ON payments (board, upi) WHERE offsets <> '[]';
    -- Checked at the end of a statement, so that two payments can swap their numbers.
    ALTER TABLE payments
      ADD CONSTRAINT boards_use_a_number_once EXCLUDE (number_key WITH =, board WITH =)
        WHERE (void_date IS NULL) DEFERRABLE,
      ADD CONSTRAINT payers_use_a_number_once EXCLUDE (number_key WITH =, payer_tax_id WITH =)
        WHERE (void_date IS NULL) DEFERRABLE;

    CREATE TRIGGER are_protected BEFORE UPDATE ON payments FOR EACH ROW
      EXECUTE FUNCTION refuse_change_except('A registered payment cannot be changed', method, check_number, check_date,
        payer_tax_id, bank_details, sequence_number, number_key, void_date);
    CREATE TRIGGER posted_are_protected BEFORE UPDATE ON payments FOR EACH ROW WHEN (OLD.check_date IS NOT NULL)
      EXECUTE FUNCTION refuse_change_except('A posted payment cannot be changed', check_number, check_date, number_key,
        void_date);

    CREATE FUNCTION refuse_unrecorded_payment_change() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
      entry payment_changes;
    BEGIN
      SELECT * INTO entry FROM payment_changes WHERE payment_id = OLD.id ORDER BY id DESC LIMIT 1;
      IF OLD.void_date IS NULL AND entry.id IS NOT NULL AND (entry.kind = 'void') = (NEW.void_date IS NOT NULL)
        AND (NEW.check_number, NEW.check_date) IS NOT DISTINCT FROM
          (coalesce(entry.new_number, entry.old_number), coalesce(entry.new_date, entry.old_date))
      THEN RETURN NEW; END IF;
      RAISE EXCEPTION 'A payment is voided or renumbered only by an entry' USING ERRCODE = 'restrict_violation';
    END $$;
    CREATE TRIGGER changes_are_recorded BEFORE UPDATE ON payments FOR EACH ROW
      WHEN (num_nonnulls(OLD.check_date, OLD.void_date, NEW.void_date) > 0)
      EXECUTE FUNCTION refuse_unrecorded_payment_change();

    -- A posting leaves only a void payment, and takes only its payment's number.
    CREATE FUNCTION refuse_straying_posting() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF EXISTS (SELECT FROM payments WHERE id = OLD.payment_id AND CASE WHEN void_date IS NULL
        THEN (NEW.payment_id, NEW.check_number, NEW.check_date) IS NOT DISTINCT FROM (id, check_number, check_date)
        ELSE num_nonnulls(NEW.payment_id, NEW.check_number, NEW.check_date) = 0 END)
      THEN RETURN NEW; END IF;
      RAISE EXCEPTION 'A posting is registered once and paid once' USING ERRCODE = 'restrict_violation';
    END $$;
    DROP TRIGGER postings_are_paid_once ON postings;
    CREATE TRIGGER postings_are_paid_once BEFORE UPDATE ON postings FOR EACH ROW
      WHEN (OLD.check_date IS NOT NULL OR (OLD.payment_id IS NOT NULL AND OLD.payment_id IS DISTINCT FROM NEW.payment_id))
      EXECUTE FUNCTION refuse_straying_posting();

    ALTER TABLE settlements
      ADD undoes integer REFERENCES settlements,
      ADD cause text CHECK (cause IN ('staff', 'void', 'paidAgain')),
      ADD reversed_in integer[],
      ADD last_posting integer,
      DROP CONSTRAINT settlements_amount_check,
      ADD CONSTRAINT only_undoing_is_negative CHECK (amount <> 0 AND (amount < 0) = (undoes IS NOT NULL)),
      ADD CONSTRAINT undoing_has_a_cause CHECK ((undoes IS NULL) = (cause IS NULL));
    -- What has been paid again so far stays paid: an upgrade moves no money.
    ALTER TABLE settlements DISABLE TRIGGER settlements_stand;
    UPDATE settlements SET
      reversed_in = ARRAY(
        WITH RECURSIVE short (id) AS (
          SELECT settlements.payment_id UNION SELECT balance_from FROM payments JOIN short USING (id))
        SELECT postings.id FROM postings JOIN short ON short.id = postings.payment_id ORDER BY 1),
      last_posting = (SELECT coalesce(max(id), 0) FROM postings)
    WHERE kind = 'writeOff';
    ALTER TABLE settlements ENABLE TRIGGER settlements_stand;

    -- TRN02, which stays as it was issued when the payment gets another number.
    ALTER TABLE remittances ADD trace_number text COLLATE "C", DISABLE TRIGGER are_kept;
    UPDATE remittances SET trace_number = check_number FROM payments WHERE payments.id = payment_id;
    ALTER TABLE remittances ALTER trace_number SET NOT NULL, ENABLE TRIGGER are_kept;
    CREATE INDEX ON remittances (trace_number);

    CREATE OR REPLACE VIEW posted_payment_rows AS
    SELECT board, upi, check_date, amount FROM payments WHERE check_date IS NOT NULL AND void_date IS NULL;
    CREATE VIEW payee_rows AS
    SELECT id AS payment_id, payee ->> 'vendor' AS payee_vendor, payee ->> 'name' AS payee_name,
      payee ->> 'npi' AS payee_npi
    FROM payments;
  `;
}
