import { SqlMigration } from '#database';

const STANDS = 'An advance cannot be changed: cancel it instead';

/** Advances on contracts, and each payment's totals by fund. Money is in cents. */
export class Advances1790000000331 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE advances (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      board text COLLATE "C" NOT NULL REFERENCES boards, upi text COLLATE "C" NOT NULL REFERENCES providers,
      contract text COLLATE "C" NOT NULL, amount bigint NOT NULL CHECK (amount > 0), reference text NOT NULL, note text,
      posted_date date NOT NULL, posted_by text NOT NULL,
      cancelled_date date, cancelled_by text, cancel_note text,
      CONSTRAINT advances_are_cancelled_whole CHECK (num_nulls(cancelled_date, cancelled_by, cancel_note) IN (0, 3))
    );
    CREATE INDEX ON advances (board, upi);
    CREATE TRIGGER are_kept BEFORE DELETE OR TRUNCATE ON advances EXECUTE FUNCTION refuse_change('${STANDS}');
    CREATE TRIGGER are_protected BEFORE UPDATE ON advances FOR EACH ROW
      EXECUTE FUNCTION refuse_change_except('${STANDS}', cancelled_date, cancelled_by, cancel_note);
    CREATE TRIGGER stay_cancelled BEFORE UPDATE ON advances FOR EACH ROW WHEN (OLD.cancelled_date IS NOT NULL)
      EXECUTE FUNCTION refuse_change('A cancelled advance cannot be changed');

    ALTER TABLE payments
      ADD net_by_fund jsonb NOT NULL DEFAULT '{}',
      ADD advanced bigint NOT NULL DEFAULT 0,
      ADD advance_parts jsonb NOT NULL DEFAULT '[]',
      DROP CONSTRAINT payments_balance,
      ADD CONSTRAINT payments_balance CHECK (amount = net - brought_back + settled + advanced + forwarded);
    CREATE INDEX payments_with_advances ON payments (board, upi) WHERE advance_parts <> '[]';
  `;
}
