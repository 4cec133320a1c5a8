import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Clock, notFound, Refusal, type RefusalKind, required } from '#kernel';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize, Where } from '#database';
import { isFinished, type Job, JOB_COLUMNS, type JobActor, type JobHandler, type JobState } from './job';
import { Queue } from './queue';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const BRIEF_WAIT_MS = 10_000;

type JobScope = Pick<JobActor, 'board' | 'upi'>;

export interface JobFilter extends PageRequest {
  kind?: string | undefined;
  state?: JobState | undefined;
}

/** A registered kind of job. */
export interface JobKind<Actor extends JobActor, Input, Result> {
  name: string;
  /** Joins the open transaction: the job exists only if that commits. */
  enqueue(actor: Actor, input: Input): Promise<Job<Result>>;
  /** Enqueues and then waits briefly, as `Jobs.wait` does. Call it outside a transaction. */
  start(actor: Actor, input: Input, milliseconds?: number): Promise<Job<Result>>;
}

function whereVisible(scope: JobScope): Where {
  return new Where().andWithin('board = ?', scope.board).andWithin('upi = ?', scope.upi);
}

/** Background work: what kinds there are, asking for it, and how it stands. `Worker` does it. */
@Injectable()
export class JobService {
  readonly chores: (() => Promise<void>)[] = [];
  private readonly handlers = new Map<string, unknown>();

  constructor(
    private readonly database: DatabaseService,
    private readonly queue: Queue,
    private readonly clock: Clock,
  ) {}

  /** Call it in a service's constructor. The name is stored with each job, as `area.verb`. */
  register<Actor extends JobActor, Input, Result>(
    name: string,
    handler: JobHandler<Actor, Input, Result>,
  ): JobKind<Actor, Input, Result> {
    if (this.handlers.has(name)) throw new Error(`The job ${name} is registered twice`);
    this.handlers.set(name, handler);
    const enqueue = (actor: Actor, input: Input) => this.enqueue<Result>(name, actor, input);
    const start = async (actor: Actor, input: Input, milliseconds?: number) =>
      this.wait(await enqueue(actor, input), milliseconds);
    return { name, enqueue, start };
  }

  /** Every worker calls `chore` about once a second: for a quick look for work that was left unfinished. */
  onTend(chore: () => Promise<void>): void {
    this.chores.push(chore);
  }

  handlerOf(name: string): JobHandler<JobActor, unknown, unknown> {
    return required(this.handlers.get(name), `a handler for ${name}`) as JobHandler<JobActor, unknown, unknown>;
  }

  enqueue<Result>(kind: string, { name, roles, board, upi }: JobActor, input: unknown): Promise<Job<Result>> {
    return this.database.transaction(async () => {
      const job = await this.database.one<Job<Result>>(
        `INSERT INTO jobs (kind, actor, board, upi, as_of, input) VALUES ($1, $2, $3, $4, $5, $6) RETURNING ${JOB_COLUMNS}`,
        [kind, { name, roles, board, upi }, board, upi, this.clock.today(), JSON.stringify(input)],
      );
      await this.queue.put(job.id);
      return job;
    });
  }

  /**
   * Gives the job once it has finished, or as it stands after a brief wait, so that small work is answered in the
   * reply. If it is refused in that time, its refusal is thrown. Call it after the enqueuing transaction has committed.
   */
  async wait<Result>(job: Pick<Job<Result>, 'id' | 'result'>, milliseconds = BRIEF_WAIT_MS): Promise<Job<Result>> {
    const deadline = Date.now() + milliseconds;
    for (let pause = 10; ; pause = Math.min(pause * 1.5, 250)) {
      const current = await this.get<Result>({ board: null, upi: null }, job.id);
      if (current.state === 'refused') throw await this.refusalOf(current);
      if (isFinished(current) || Date.now() >= deadline) return current;
      await sleep(pause);
    }
  }

  async get<Result = unknown>(scope: JobScope, id: string): Promise<Job<Result>> {
    const where = whereVisible(scope).and('id = ?', id);
    const sql = `SELECT ${JOB_COLUMNS} FROM jobs WHERE ${where.sql}`;
    const job = UUID.test(id) ? await this.database.first<Job<Result>>(sql, where.values) : undefined;
    if (!job) throw notFound('such job');
    return job;
  }

  /** Newest first. */
  async list(scope: JobScope, filter: JobFilter = {}): Promise<Page<Job>> {
    const [before] = cursorKey(filter, 'number');
    const where = whereVisible(scope)
      .andIfGiven('kind = ?', filter.kind)
      .andIfGiven('state = ?', filter.state)
      .andIfGiven('position < ?', before);
    const rows = await this.database.query<Job & { position: number }>(
      `SELECT position, ${JOB_COLUMNS} FROM jobs WHERE ${where.sql} ORDER BY position DESC LIMIT ${pageSize(filter) + 1}`,
      where.values,
    );
    const positioned = rows.map(({ position, ...job }) => ({ position, job }));
    return pageOf(
      positioned,
      filter,
      (row) => [row.position],
      (row) => row.job,
    );
  }

  countByState(): Promise<{ state: JobState; count: number }[]> {
    return this.database.query('SELECT state, count(*) FROM jobs GROUP BY state');
  }

  private async refusalOf(job: Job): Promise<Refusal> {
    const { code, message, ...details } = required(job.refusal, 'a refusal');
    const sql = 'SELECT refusal_kind AS kind FROM jobs WHERE id = $1';
    const { kind } = await this.database.one<{ kind: RefusalKind }>(sql, [job.id]);
    return new Refusal(code, message, kind, details);
  }
}
