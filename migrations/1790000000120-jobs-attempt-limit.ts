import { SqlMigration } from '#database';

/**
 * Also drops the queue in which 0.1.0 kept the ids of waiting jobs, which a restored database never had.
 * The first worker to start queues those jobs again from their rows.
 */
export class JobsAttemptLimit1790000000120 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE jobs ADD attempt_limit integer NOT NULL DEFAULT 8;
    ALTER TABLE jobs ALTER attempt_limit DROP DEFAULT;

    DO $$ BEGIN
      IF to_regclass('pgboss.queue') IS NULL THEN RETURN; END IF;
      DELETE FROM pgboss.job WHERE name = 'claimboard';
      PERFORM pgboss.delete_queue(name) FROM pgboss.queue WHERE name = 'claimboard';
    END $$;
  `;
}
