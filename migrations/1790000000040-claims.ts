import { SqlMigration } from '#database';

/**
 * The ledger. Money is in cents and units are in thousandths.
 * It has no foreign keys to reference data: that is never deleted, and checking them would halve intake.
 */
export class Claims1790000000040 extends SqlMigration {
  protected readonly sql = `
    -- Ten digits throughout, so that claim numbers sort in the order of receipt.
    CREATE SEQUENCE claim_serials START 1000000001 MAXVALUE 9999999999;

    CREATE TABLE claims (
      claim_number text COLLATE "C" NOT NULL,
      reversal boolean NOT NULL,

      -- Where the line came from.
      submission text COLLATE "C" NOT NULL,
      file_id bigint,
      received_date date NOT NULL,
      receiving_board text COLLATE "C" NOT NULL,
      upi text COLLATE "C" NOT NULL,
      uci text COLLATE "C" NOT NULL,
      patient_control_number text COLLATE "C" NOT NULL,
      line_control_number text COLLATE "C",
      service_date date NOT NULL,
      service_end date CHECK (service_end > service_date),
      revenue_code text,
      bill_type text,
      payer_order text NOT NULL,
      multi_line boolean NOT NULL,
      carrier_indicator text,
      sent_uci text NOT NULL,
      sent_last_name text NOT NULL,
      sent_first_name text NOT NULL,
      sent_middle_name text NOT NULL,
      sent_birth_date date,
      sent_npi text,
      sent_authorization text,
      sent_values jsonb,
      resent_of text,
      reentered_from text COLLATE "C",
      created_by text NOT NULL,

      -- The values that a correction can change.
      procedure text COLLATE "C" NOT NULL,
      modifiers text[] NOT NULL,
      units bigint NOT NULL,
      billed bigint NOT NULL,
      place text NOT NULL,
      other_paid bigint NOT NULL,
      diagnoses text[] NOT NULL,

      -- The decision, and why.
      board text COLLATE "C" NOT NULL,
      plan text COLLATE "C",
      group_code text,
      security_code text,
      company text NOT NULL,
      medef text,
      ledger_reference text NOT NULL,
      funding text NOT NULL,
      status text NOT NULL,
      not_covered_reason text,
      not_covered_adjustment jsonb,
      coverage_ended date,
      covered_units bigint NOT NULL,
      allowed bigint NOT NULL,
      not_covered bigint NOT NULL,
      other_carrier bigint NOT NULL,
      deductible bigint NOT NULL,
      copay bigint NOT NULL,
      withhold bigint NOT NULL,
      net bigint NOT NULL,
      fully_withheld boolean NOT NULL,
      rule_set text NOT NULL,
      rules_fired text[] NOT NULL,
      findings jsonb,
      span_id integer,
      contract_id integer,
      rate_id integer,
      authorization_number text COLLATE "C",
      duplicate_of text,

      -- What has become of it since.
      hold_reasons text[] NOT NULL,
      staff_holds text[],
      released_holds text[],
      held_since date,
      denied_by_staff boolean NOT NULL,
      adjustment_reason text,
      intentional_note text,
      reversal_reason text,
      has_split boolean NOT NULL,
      withdrawn boolean NOT NULL,
      folded_into text,
      state_status text,
      state_errors text[],
      posting_id integer,
      written_at timestamptz NOT NULL DEFAULT now(),

      -- Also what allows only one reversal a claim.
      PRIMARY KEY (claim_number, reversal),
      CONSTRAINT amounts_balance CHECK (allowed = not_covered + other_carrier + deductible + copay + withhold + net),
      CONSTRAINT amounts_have_one_sign CHECK (CASE WHEN reversal
        THEN greatest(billed - allowed, not_covered, other_carrier, deductible, copay, withhold, net,
                      covered_units, units - covered_units) <= 0
        ELSE least(billed - allowed, not_covered, other_carrier, deductible, copay, withhold, net,
                   covered_units, units - covered_units) >= 0 END),
      CONSTRAINT denials_pay_nothing CHECK (status = 'payable' OR
        (status = 'denied' AND not_covered = allowed AND covered_units = 0 AND NOT reversal
         AND not_covered_reason IS NOT NULL AND reversal_reason IS NULL)),
      CONSTRAINT held_claims_wait CHECK (posting_id IS NULL OR hold_reasons = '{}')
    );
    CREATE INDEX claims_of_member ON claims (uci, service_date);
    CREATE INDEX stays_of_member ON claims (uci, service_end) WHERE service_end IS NOT NULL;
    CREATE INDEX claims_of_board ON claims (board, claim_number);
    CREATE INDEX claims_of_provider ON claims (upi, claim_number);
    CREATE INDEX claims_of_submission ON claims (submission);
    CREATE INDEX claims_of_file ON claims (file_id);
    CREATE INDEX claims_by_control_number ON claims (patient_control_number);
    CREATE INDEX claims_unposted ON claims (board, upi) WHERE posting_id IS NULL;
    CREATE INDEX claims_posted ON claims (posting_id) WHERE posting_id IS NOT NULL;
    CREATE INDEX claims_held ON claims (claim_number) WHERE hold_reasons <> '{}';
    CREATE INDEX claims_held_by_board ON claims (board, claim_number) WHERE hold_reasons <> '{}';
    CREATE INDEX claims_reversals ON claims (claim_number) WHERE reversal;
    CREATE INDEX claims_reentered ON claims (reentered_from) WHERE reentered_from IS NOT NULL;

    CREATE TRIGGER finalized_claims_stand BEFORE DELETE OR UPDATE OF
      claim_number, reversal, submission, file_id, received_date, receiving_board, upi, uci, patient_control_number,
      line_control_number, service_date, service_end, revenue_code, bill_type, payer_order, multi_line,
      carrier_indicator, sent_uci, sent_last_name, sent_first_name, sent_middle_name, sent_birth_date, sent_npi,
      sent_authorization, resent_of, reentered_from, created_by, procedure, modifiers, units, billed, place,
      other_paid, diagnoses, board, medef, ledger_reference, funding, status, not_covered_reason,
      not_covered_adjustment, coverage_ended, covered_units, allowed, not_covered, other_carrier, deductible, copay,
      withhold, net, fully_withheld, rule_set, rules_fired, findings, span_id, contract_id, rate_id,
      authorization_number, duplicate_of, hold_reasons, denied_by_staff, adjustment_reason, posting_id
      ON claims FOR EACH ROW WHEN (OLD.posting_id IS NOT NULL)
      EXECUTE FUNCTION refuse_change('A finalized claim cannot be changed: reverse it instead');
    CREATE TRIGGER closed_claims_stay_closed BEFORE UPDATE OF reversal_reason, has_split, withdrawn ON claims
      FOR EACH ROW WHEN (OLD.has_split > NEW.has_split OR OLD.withdrawn > NEW.withdrawn
        OR (OLD.reversal_reason IS NOT NULL AND OLD.reversal_reason IS DISTINCT FROM NEW.reversal_reason))
      EXECUTE FUNCTION refuse_change('A reversal, split or withdrawal cannot be undone');
    CREATE TRIGGER claims_are_kept BEFORE TRUNCATE ON claims
      EXECUTE FUNCTION refuse_change('A finalized claim cannot be changed: reverse it instead');

    CREATE TABLE claim_events (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      claim_number text COLLATE "C" NOT NULL,
      at timestamptz NOT NULL DEFAULT now(),
      business_date date NOT NULL,
      actor text NOT NULL,
      action text NOT NULL,
      reason text,
      note text,
      summary text NOT NULL,
      finalized boolean NOT NULL
    );
    CREATE INDEX ON claim_events (claim_number);
    CREATE TRIGGER claim_events_are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON claim_events
      EXECUTE FUNCTION refuse_change('The history of a claim cannot be edited');

    -- What other libraries may read, beside claim_rows, and the index that lets them count denials.
    CREATE VIEW claim_event_rows AS SELECT id, claim_number, actor, action FROM claim_events;
    CREATE INDEX claims_denied ON claims (received_date) INCLUDE (board, upi, not_covered_reason, billed)
      WHERE status = 'denied';
  `;
}
