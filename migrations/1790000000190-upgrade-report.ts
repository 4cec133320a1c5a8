import { SqlMigration } from '#database';

/** What the upgrade report reads, and an index for denials that stand. */
export class UpgradeReport1790000000190 extends SqlMigration {
  protected readonly sql = `
    -- Where the work of 0.1.0 ends. A database that had no claims by then has no row.
    CREATE TABLE upgrade_marks (
      release text PRIMARY KEY, last_family text COLLATE "C" NOT NULL, last_event bigint NOT NULL, last_file integer NOT NULL
    );
    INSERT INTO upgrade_marks
      SELECT '0.1.0', left(max(claim_number), 10), (SELECT coalesce(max(id), 0) FROM claim_events),
        (SELECT coalesce(max(id), 0) FROM files)
      FROM claims HAVING max(claim_number) IS NOT NULL;

    CREATE OR REPLACE VIEW claim_event_rows AS
      SELECT id, claim_number, actor, action, at, business_date, reason, note, summary FROM claim_events;

    -- 0.1.0 did not keep when an 837 was made, so its envelope's date and time stand in.
    CREATE VIEW file_result_rows AS
      SELECT results.file_id, results.segment, transaction, results.upi, reference, results.accepted, lines, findings,
        claims, detail, (envelopes.header ->> 'date') || (envelopes.header ->> 'time') AS enveloped_at, received_on, received_at
      FROM file_results results
      JOIN file_sets sets ON (sets.file_id, sets.interchange, sets.ordinal) = (results.file_id, results.interchange, set_ordinal)
      JOIN file_interchanges envelopes ON (envelopes.file_id, envelopes.ordinal) = (results.file_id, results.interchange)
      JOIN (SELECT file_id, min(received_on) AS received_on, min(received_at) AS received_at FROM file_deliveries GROUP BY 1) first
        ON first.file_id = results.file_id
      WHERE NOT results.test;

    DROP INDEX claims_denied;
    CREATE INDEX claims_denied ON claims (received_date)
      INCLUDE (board, upi, not_covered_reason, billed, has_split, withdrawn, reentered_as, folded_into) WHERE status = 'denied';
  `;
}
