import { SqlMigration } from '#database';

/** Money is in cents. */
export class Payables1790000000060 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE registers (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      board text COLLATE "C" NOT NULL REFERENCES boards,
      register_date date NOT NULL
    );
    CREATE TRIGGER registers_stand BEFORE UPDATE OR DELETE OR TRUNCATE ON registers
      EXECUTE FUNCTION refuse_change('A register cannot be changed');

    CREATE TABLE payments (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      register_id integer NOT NULL REFERENCES registers,
      register_date date NOT NULL,
      board text COLLATE "C" NOT NULL REFERENCES boards,
      upi text COLLATE "C" NOT NULL REFERENCES providers,
      payee jsonb NOT NULL,
      claims integer NOT NULL,
      reversals integer NOT NULL,
      net bigint NOT NULL,
      net_by_ledger jsonb NOT NULL,

      -- The payment whose balance this one brings back, which only one may do.
      balance_from integer UNIQUE REFERENCES payments,
      brought_back bigint NOT NULL,
      settled bigint NOT NULL CHECK (settled BETWEEN 0 AND brought_back),
      forwarded bigint NOT NULL,
      amount bigint NOT NULL,

      -- Null until it is posted.
      method text CHECK (method IN ('CHK', 'ACH', 'NON')),
      check_number text COLLATE "C",
      check_date date,
      payer_tax_id text,
      bank_details jsonb,
      sequence_number bigint,
      number_key text COLLATE "C" GENERATED ALWAYS AS (regexp_replace(check_number, '^0+(?=[0-9]+$)', '')) STORED,

      CONSTRAINT payments_balance CHECK (amount = net - brought_back + settled + forwarded),
      CONSTRAINT payments_pay_or_forward CHECK (least(amount, forwarded) = 0),
      CONSTRAINT balances_have_a_source CHECK ((balance_from IS NULL) = (brought_back = 0)),
      CONSTRAINT payments_are_posted_whole CHECK (num_nulls(method, check_number, check_date, payer_tax_id) IN (0, 4)),
      CONSTRAINT only_zero_has_no_method CHECK ((method = 'NON') = (amount = 0)),
      CONSTRAINT transfers_name_both_banks CHECK ((method = 'ACH') = (bank_details IS NOT NULL)),
      -- An 835 names its payer by tax id, which two boards of one county may share.
      UNIQUE (board, number_key),
      UNIQUE (payer_tax_id, number_key)
    );
    CREATE INDEX ON payments (board, upi, id);
    CREATE INDEX ON payments (register_id);
    CREATE INDEX ON payments (board, sequence_number);
    CREATE INDEX payments_unposted ON payments (board) WHERE check_date IS NULL;

    CREATE TRIGGER payments_stand BEFORE DELETE OR TRUNCATE OR UPDATE OF id, register_id, register_date, board, upi,
      payee, claims, reversals, net, net_by_ledger, balance_from, brought_back, settled, forwarded, amount ON payments
      EXECUTE FUNCTION refuse_change('A registered payment cannot be changed');
    CREATE TRIGGER payments_are_posted_once BEFORE UPDATE ON payments FOR EACH ROW WHEN (OLD.check_date IS NOT NULL)
      EXECUTE FUNCTION refuse_change('A posted payment cannot be changed');

    -- Refund checks and write-offs, against the balance that a payment forwarded.
    CREATE TABLE settlements (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      payment_id integer NOT NULL REFERENCES payments,
      kind text NOT NULL CHECK (kind IN ('refund', 'writeOff')),
      amount bigint NOT NULL CHECK (amount > 0),
      reference text,
      note text,
      posted_date date NOT NULL,
      posted_by text NOT NULL
    );
    CREATE INDEX ON settlements (payment_id);
    CREATE TRIGGER settlements_stand BEFORE UPDATE OR DELETE OR TRUNCATE ON settlements
      EXECUTE FUNCTION refuse_change('A refund or write-off cannot be changed');

    -- What other libraries may read.
    CREATE VIEW posted_payment_rows AS SELECT board, upi, check_date, amount FROM payments WHERE check_date IS NOT NULL;
  `;
}
