import { SqlMigration } from '#database';

export class EnrollmentOrder1790000000181 extends SqlMigration {
  protected readonly sql = `
    -- The last 834 record that was applied under each UCI.
    CREATE TABLE enrollment_revisions (
      uci text COLLATE "C" PRIMARY KEY, made_at text NOT NULL, file_id integer NOT NULL, segment integer NOT NULL
    );

    -- 0.1.0 kept BGN03 and not the time. The start of the day lets in a record that was made later that day.
    INSERT INTO enrollment_revisions
    SELECT DISTINCT ON (reference) reference, least(detail::json ->> 'createdOn', received) || 'T00:00:00' AS made_at,
      file_id, segment
    FROM file_sets JOIN file_results USING (file_id, interchange)
    JOIN (SELECT file_id, min(received_on)::text AS received FROM file_deliveries GROUP BY 1) deliveries USING (file_id)
    WHERE transaction = '834' AND set_ordinal = ordinal AND file_results.accepted AND NOT test
      AND CASE WHEN transaction = '834' AND set_ordinal = ordinal THEN detail::json ->> 'applies' = 'true' END
    ORDER BY reference, made_at DESC, file_id DESC, segment DESC;
  `;
}
