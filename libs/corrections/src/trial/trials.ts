import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { RateKind } from '#contracts';
import { type Job, type JobKind, Jobs } from '#database';
import type { CalendarDate, Progress } from '#kernel';
import { type Rulebook, type RuleChange, ruleChangeOf, type RuleFile, RuleLoader } from '#rules';
import { describeFinding, type TableSource } from '#tabular';
import { type ReprocessOptions, Reprocessing } from '../reprocessing/reprocessing';
import { type TrialReport, TrialTally } from './trial-tally';

/** The stored claims to decide again: all that the caller may see, by default. */
export interface TrialFilter {
  board?: string | undefined;
  upi?: string | undefined;
  servedFrom?: CalendarDate | undefined;
  servedTo?: CalendarDate | undefined;
}

/** `board` also says whose rules the files are. */
export interface RulesTrialRequest extends TrialFilter {
  files: readonly RuleFile[];
  from?: CalendarDate | undefined;
}

export interface TrialOptions {
  progress?: Progress;
  signal?: AbortSignal;
  mostListed?: number;
}

export interface RulesTrial extends TrialReport {
  /** What loading the files would do to the rules. */
  rules: RuleChange;
}

export interface RatesTrial extends TrialReport {
  /** The rows in the sheet. */
  rates: number;
  warnings: string[];
}

interface StoredSheet extends TrialFilter {
  name: string;
  base64: string;
}

/** What other rules or rates would do to the stored claims. It is a reprocessing preview, so it changes none. */
@Injectable()
export class Trials {
  private readonly rulesJob: JobKind<Actor, RulesTrialRequest, RulesTrial>;
  private readonly ratesJob: JobKind<Actor, StoredSheet, RatesTrial>;

  constructor(
    private readonly loader: RuleLoader,
    private readonly rateKind: RateKind,
    private readonly reprocessing: Reprocessing,
    jobs: Jobs,
  ) {
    this.rulesJob = jobs.register('rules.try', (actor: Actor, request: RulesTrialRequest, run) =>
      this.tryRules(actor, request, run),
    );
    this.ratesJob = jobs.register('rates.try', (actor: Actor, { name, base64, ...filter }: StoredSheet, run) =>
      this.tryRates(actor, { name, bytes: Buffer.from(base64, 'base64') }, filter, run),
    );
  }

  /** What `rules load` and then `reprocess --current-rules --apply` would do. */
  async tryRules(actor: Actor, request: RulesTrialRequest, options: TrialOptions = {}): Promise<RulesTrial> {
    const proposal = await this.loader.propose(actor, request.files, request);
    const { timeline, from } = proposal;
    // Rules for a later date would change nothing today, which is not what the person wants to know.
    const rulebook: Rulebook = {
      inForce: (board, date) => timeline.inForce(board, date < from ? from : date),
      version: (name) => timeline.version(name),
    };
    return { rules: ruleChangeOf(proposal), ...(await this.replay(actor, request, { rulebook }, options)) };
  }

  /** What `import rates` and then `reprocess --apply` would do. */
  async tryRates(
    actor: Actor,
    sheet: TableSource,
    filter: TrialFilter,
    options: TrialOptions = {},
  ): Promise<RatesTrial> {
    const { catalog, rates, warnings } = await this.rateKind.candidate(actor, sheet);
    const report = await this.replay(actor, filter, { catalog }, options);
    return { rates: rates.length, warnings: warnings.map(describeFinding), ...report };
  }

  /** As a job, for HTTP. Bad files are refused before they are queued. */
  async startRules(actor: Actor, request: RulesTrialRequest): Promise<Job<RulesTrial>> {
    await this.loader.propose(actor, request.files, request);
    // As text, so that the job's storage cannot reorder them or choke on them.
    const files = request.files.map(({ name, content }) => ({
      name,
      content: typeof content === 'string' ? content : JSON.stringify(content),
    }));
    return this.rulesJob.start(actor, { ...request, files });
  }

  async startRates(
    actor: Actor,
    sheet: { name: string; bytes: Buffer },
    filter: TrialFilter,
  ): Promise<Job<RatesTrial>> {
    await this.rateKind.candidate(actor, sheet);
    return this.ratesJob.start(actor, { ...filter, name: sheet.name, base64: sheet.bytes.toString('base64') });
  }

  private async replay(
    actor: Actor,
    { board, upi, servedFrom, servedTo }: TrialFilter,
    candidate: Pick<ReprocessOptions, 'rulebook' | 'catalog'>,
    { progress, signal, mostListed }: TrialOptions,
  ): Promise<TrialReport> {
    const tally = new TrialTally(mostListed);
    const request = { board, upi, from: servedFrom, to: servedTo, currentRules: candidate.rulebook !== undefined };
    const totals = await this.reprocessing.run(actor, request, {
      ...candidate,
      progress,
      onChanges: (changes) => {
        signal?.throwIfAborted();
        for (const change of changes) tally.add(change);
      },
    });
    return tally.report(totals);
  }
}
