import { SqlMigration } from '#database';

export class Postings1790000000045 extends SqlMigration {
  protected readonly sql = `
    -- The claims of one provider and board that one weekly run finalized.
    -- Paying them changes this row alone, so a claim is written once in the whole run.
    CREATE TABLE postings (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      board text COLLATE "C" NOT NULL,
      upi text COLLATE "C" NOT NULL,
      post_date date NOT NULL,
      check_number text,
      check_date date
    );

    -- What other libraries may read.
    CREATE VIEW claim_rows AS
    SELECT claims.*, postings.post_date, postings.check_number, postings.check_date,
      CASE WHEN hold_reasons <> '{}' THEN 'H' WHEN posting_id IS NULL THEN 'U'
           WHEN postings.check_date IS NULL THEN 'F' ELSE 'P' END AS processing
    FROM claims LEFT JOIN postings ON postings.id = claims.posting_id;
  `;
}
