import { SqlMigration } from '#database';

/** The columns are `json` where `jsonb` would refuse a NUL or reorder a result's keys. */
export class Jobs1790000000005 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE jobs (
      id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
      position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
      kind text NOT NULL,
      state text NOT NULL DEFAULT 'queued' CHECK (state IN ('queued', 'running', 'done', 'refused', 'failed')),
      actor jsonb NOT NULL,
      board text,
      upi text,
      as_of date NOT NULL,
      input json,
      attempts integer NOT NULL DEFAULT 0,
      progress json,
      result json,
      refusal json,
      refusal_kind text,
      created_at timestamptz NOT NULL DEFAULT now(),
      finished_at timestamptz
    );
    CREATE INDEX ON jobs (state, position);

    CREATE TABLE job_schedules (
      kind text NOT NULL,
      key text NOT NULL,
      cron text NOT NULL,
      time_zone text NOT NULL,
      next_run_at timestamptz NOT NULL,
      actor jsonb NOT NULL,
      input json,
      last_job_id uuid,
      PRIMARY KEY (kind, key)
    );
  `;
}
