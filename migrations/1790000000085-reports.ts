import { SqlMigration } from '#database';

/** Reports own no tables. These views are all that they read of other libraries, beside the views that those publish. */
export class Reports1790000000085 extends SqlMigration {
  protected readonly sql = `
    CREATE VIEW reported_members AS
      SELECT uci, last_name, first_name, middle_name, birth_date, sex, right(ssn, 4) AS ssn_ending,
        address, city, state, zip, race, ethnicity, pseudo, enrolled_by FROM members;

    CREATE VIEW reported_spans AS
      SELECT id, superseded_at IS NULL AS in_force, uci, from_date, to_date, plan, board, line_of_business, group_code,
        medicaid_id, panel, county, rider, sliding_fee_percent FROM spans JOIN plans USING (plan);

    CREATE VIEW reported_contracts AS SELECT id AS contract_id, contract FROM contracts;

    CREATE VIEW reported_payments AS SELECT board, upi, check_date, amount FROM payments WHERE check_date IS NOT NULL;

    CREATE VIEW reported_events AS SELECT id, claim_number, actor, action FROM claim_events;

    CREATE VIEW reported_files AS
      SELECT DISTINCT ON (file_id) file_id, name, received_on FROM file_deliveries ORDER BY file_id, id;

    -- Lines in a rejected envelope were never read far enough to have a provider.
    CREATE VIEW reported_lines AS
      SELECT file_id, board, upi, outcome = 'accepted' AS accepted, lines, billed
        FROM file_totals WHERE outcome IN ('accepted', 'rejected') AND NOT test
      UNION ALL
      SELECT file_id, board, NULL, false, (rejected_tally->>'lines')::integer, (rejected_tally->>'billed')::bigint
        FROM file_interchanges WHERE NOT test;

    CREATE INDEX claims_denied ON claims (received_date) INCLUDE (board, upi, not_covered_reason, billed)
      WHERE status = 'denied';
  `;
}
