import { SqlMigration } from '#database';

/** Files as they were sent, what became of each part of them, and their answers. */
export class Intake1790000000080 extends SqlMigration {
  protected readonly sql = `
    -- The bytes of a file or an answer. One that is not yet kept is an upload in progress, or was abandoned.
    CREATE TABLE contents (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      kept boolean NOT NULL DEFAULT false, started_at timestamptz NOT NULL DEFAULT now()
    );
    CREATE INDEX ON contents (started_at) WHERE NOT kept;

    CREATE TABLE content_chunks (
      content_id bigint NOT NULL REFERENCES contents ON DELETE CASCADE, number integer NOT NULL,
      deflated bytea NOT NULL, PRIMARY KEY (content_id, number)
    );
    ALTER TABLE content_chunks ALTER deflated SET STORAGE EXTERNAL;

    CREATE TABLE files (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      sha256 text NOT NULL UNIQUE, size bigint NOT NULL, content_id bigint NOT NULL REFERENCES contents,
      -- Why the whole file is no good, and the problems outside its interchanges.
      refusal json, problems json NOT NULL DEFAULT '[]',
      -- A digest of the verdicts on its envelopes. The revision rises whenever a verdict or a result changes.
      verdicts text, revision integer NOT NULL DEFAULT 0,
      -- Nothing in it would be tried again.
      settled boolean NOT NULL DEFAULT false
    );

    -- Each time that the file was sent, and by whom.
    CREATE TABLE file_deliveries (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      file_id integer NOT NULL REFERENCES files, name text NOT NULL,
      sent_by text NOT NULL, roles text[] NOT NULL, board text, upi text,
      received_on date NOT NULL, received_at timestamptz NOT NULL DEFAULT now(), job_id uuid,
      status text NOT NULL DEFAULT 'processing' CHECK (status IN ('processing', 'interrupted', 'finished')),
      -- The answers that it got are those of an earlier delivery if the revision and the audience are the same.
      revision integer, audience text, answered_by integer REFERENCES file_deliveries
    );
    CREATE INDEX ON file_deliveries (file_id, id);
    CREATE INDEX ON file_deliveries (id) WHERE status <> 'finished';

    CREATE TABLE file_interchanges (
      file_id integer NOT NULL, ordinal integer NOT NULL, segment integer NOT NULL, part text, header json,
      board text, sender text, control_number text, test boolean NOT NULL,
      accepted boolean NOT NULL, problems json NOT NULL, reused boolean NOT NULL DEFAULT false,
      rejected_sets integer NOT NULL, tally json NOT NULL, rejected_tally json NOT NULL,
      PRIMARY KEY (file_id, ordinal)
    );
    CREATE INDEX ON file_interchanges (sender, control_number, board, test, file_id, ordinal);

    CREATE TABLE file_sets (
      file_id integer NOT NULL, interchange integer NOT NULL, ordinal integer NOT NULL,
      group_ordinal integer NOT NULL, group_header json NOT NULL,
      transaction text NOT NULL, control_number text NOT NULL, release text NOT NULL, guide text,
      accepted boolean NOT NULL, problems json, header json,
      PRIMARY KEY (file_id, interchange, ordinal)
    );

    -- One row for each unit, such as a CLM, committed with its claims: the key lets no unit be taken twice.
    CREATE TABLE file_results (
      file_id integer NOT NULL, segment integer NOT NULL,
      interchange integer NOT NULL, set_ordinal integer NOT NULL, parent integer NOT NULL,
      board text NOT NULL, upi text, test boolean NOT NULL, reference text NOT NULL,
      accepted boolean NOT NULL, lines integer NOT NULL, billed bigint NOT NULL,
      findings text, claims text NOT NULL, detail text NOT NULL,
      PRIMARY KEY (file_id, segment)
    );

    -- Sums of the results, a few rows to a batch. A result that is replaced is taken out by a negative row.
    CREATE TABLE file_totals (
      file_id integer NOT NULL, board text NOT NULL, upi text, test boolean NOT NULL,
      outcome text NOT NULL, claim_board text,
      submissions integer NOT NULL, lines integer NOT NULL, billed bigint NOT NULL, net bigint NOT NULL
    );
    CREATE INDEX ON file_totals (file_id);
    CREATE INDEX ON file_totals (upi, file_id);

    CREATE SEQUENCE file_answer_ids AS integer;
    CREATE TABLE file_answers (
      id integer PRIMARY KEY, file_id integer NOT NULL REFERENCES files,
      delivery_id integer NOT NULL REFERENCES file_deliveries, kind text NOT NULL, board text, upi text,
      size bigint NOT NULL, content_id bigint NOT NULL REFERENCES contents
    );
    CREATE INDEX ON file_answers (file_id, id);

    -- What other libraries may read. Lines in a rejected envelope were never read far enough to have a provider.
    CREATE VIEW file_rows AS
      SELECT DISTINCT ON (file_id) file_id, name, received_on FROM file_deliveries ORDER BY file_id, id;
    CREATE VIEW file_line_totals AS
      SELECT file_id, board, upi, outcome = 'accepted' AS accepted, lines, billed
        FROM file_totals WHERE outcome IN ('accepted', 'rejected') AND NOT test
      UNION ALL
      SELECT file_id, board, NULL, false, (rejected_tally->>'lines')::integer, (rejected_tally->>'billed')::bigint
        FROM file_interchanges WHERE NOT test;
  `;
}
