import { SqlMigration } from '#database';

/** The amending lines are those of the accepted that replace or void an earlier line. */
export class AmendingLines1790000000100 extends SqlMigration {
  protected readonly sql = `
    DROP VIEW file_line_totals;
    CREATE VIEW file_line_totals AS
      SELECT file_id, board, upi, outcome, lines, billed
        FROM file_totals WHERE outcome IN ('accepted', 'rejected', 'amending') AND NOT test
      UNION ALL
      SELECT file_id, board, NULL, 'rejected', (rejected_tally->>'lines')::integer, (rejected_tally->>'billed')::bigint
        FROM file_interchanges WHERE NOT test;
  `;
}
