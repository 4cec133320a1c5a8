import { SqlMigration } from '#database';

const keep = (table: string): string => `
  CREATE TRIGGER are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON ${table}
    EXECUTE FUNCTION refuse_change('An issued 835 cannot be changed');`;

export class Remittance1790000000065 extends SqlMigration {
  protected readonly sql = `
    -- One 835. Its id gives the order of issue.
    CREATE TABLE remittances (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      payment_id integer NOT NULL UNIQUE REFERENCES payments,
      board text COLLATE "C" NOT NULL,
      upi text COLLATE "C" NOT NULL,
      version text NOT NULL CHECK (version IN ('5010', '4010')),
      issue_date date NOT NULL,
      bytes bigint NOT NULL,
      sha256 text NOT NULL,
      -- What its adjustment codes meant when it was issued.
      legend jsonb NOT NULL
    );
    CREATE INDEX ON remittances (board, id);
    CREATE INDEX ON remittances (upi, id);

    -- Its bytes: whole segments, gzipped.
    CREATE TABLE remittance_chunks (
      payment_id integer NOT NULL REFERENCES remittances (payment_id) DEFERRABLE INITIALLY DEFERRED,
      position integer NOT NULL,
      content bytea NOT NULL,
      PRIMARY KEY (payment_id, position)
    );
    ALTER TABLE remittance_chunks ALTER content SET STORAGE EXTERNAL;

    -- What an 835 said of a claim that the finalized row does not fix, for a reversal to repeat. Most claims have none.
    CREATE TABLE remitted_corrections (
      claim_number text COLLATE "C" PRIMARY KEY,
      corrections jsonb NOT NULL
    );

    -- The ledger has no reversal of a denial, so this is what allows only one mirror.
    CREATE TABLE mirrored_denials (
      claim_number text COLLATE "C" PRIMARY KEY,
      payment_id integer NOT NULL
    );
    CREATE INDEX ON mirrored_denials (payment_id);

    -- The remittances whose files have still to be written to a folder.
    CREATE TABLE unwritten_remittances (remittance_id integer PRIMARY KEY REFERENCES remittances);

    ${['remittances', 'remittance_chunks', 'remitted_corrections', 'mirrored_denials'].map(keep).join('')}
  `;
}
