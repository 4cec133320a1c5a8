import { Client } from 'pg';
import { eventually } from '../support/eventually';

/** Written in the background by whoever is running, so their writes cannot be counted on. */
const UNWATCHED = ['jobs', 'job_schedules', 'tokens', 'sessions', 'migrations'];

/**
 * Counts the statements that write to a database, and can stop them all from the nth on, each inside its transaction.
 * A test that waits for that knows that the work is in hand, however slow the machine.
 */
export class Tripwire {
  private session;

  private constructor(private readonly url) {}

  static async lay(url) {
    const tripwire = new Tripwire(url);
    await tripwire.connect();
    const { rows } = await tripwire.session.query(
      `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> ALL($1)`,
      [UNWATCHED],
    );
    const triggers = rows.map(
      ({ tablename }) =>
        `CREATE TRIGGER trip AFTER INSERT OR UPDATE OR DELETE ON ${tablename} EXECUTE FUNCTION trip();`,
    );
    // A sequence counts outside of transactions. It is set to run up to zero.
    await tripwire.session.query(`
      CREATE SEQUENCE writes MINVALUE -1000000 START 1;
      CREATE FUNCTION trip() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN IF nextval('writes') >= 0 THEN PERFORM pg_advisory_xact_lock_shared(7, 7); END IF; RETURN NULL; END $$;
      ${triggers.join('\n')}`);
    return tripwire;
  }

  /** Again, after the server has gone down. */
  async connect() {
    this.session = new Client(this.url).on('error', () => {});
    await this.session.connect();
  }

  async countWrites(work) {
    await this.session.query(`SELECT setval('writes', 0)`);
    await work();
    return Number((await this.session.query('SELECT last_value FROM writes')).rows[0].last_value);
  }

  async stopAtWrite(nth) {
    await this.session.query(`SELECT pg_advisory_lock(7, 7), setval('writes', $1)`, [-nth]);
  }

  /** Until a write is stopped. A process that ends first is an error. */
  tripped(...processes) {
    return this.waitFor(
      processes,
      `SELECT FROM pg_locks JOIN pg_stat_activity USING (pid)
      WHERE datname = current_database() AND locktype = 'advisory' AND (classid, objid) = (7, 7) AND NOT granted`,
    );
  }

  /** Until each of the named programs waits, here or for one that waits here. */
  allWaiting(names, ...processes) {
    const sql = `SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND wait_event_type = 'Lock' AND application_name = ANY($1)
      HAVING count(DISTINCT application_name) = cardinality($1)`;
    return this.waitFor(processes, sql, [names]);
  }

  async release() {
    await this.session.query('SELECT pg_advisory_unlock_all()');
  }

  close() {
    return this.session.end();
  }

  private waitFor(processes, sql, values = []) {
    return eventually(async () => {
      const ended = processes.find(({ child }) => child.exitCode !== null);
      if (ended) throw new Error(`It ended before it was stopped: ${ended.output.stdout}${ended.output.stderr}`);
      return (await this.session.query(sql, values)).rowCount > 0;
    });
  }
}
