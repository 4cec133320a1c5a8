import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type Job, type JobKind, type JobRun, JobService } from '#jobs';
import type { CalendarDate } from '#kernel';
import { type Rulebook, type RuleChange, ruleChangeOf, type RuleFile, RuleLoadingService } from '#rules';
import { describeFinding, type TableSource } from '#tabular';
import type { ChangeView } from '../change-view';
import { type ReprocessOptions, ReprocessingService } from '../reprocessing/reprocessing.service';
import { CandidateService } from './candidate.service';
import { isNews, TrialTally, type TrialTotals } from './trial-tally';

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

/** `onChanges` gets the claims whose outcome or holds would change, and those that a rule would keep from changing. */
export type TrialOptions = Pick<ReprocessOptions, 'onChanges' | 'progress'>;

export interface RulesTrial extends TrialTotals {
  /** What loading the files would do to the rules. */
  rules: RuleChange;
}

export interface RatesTrial extends TrialTotals {
  /** The rows in the sheet. */
  rates: number;
  warnings: string[];
}

interface Listing {
  /** The first thousand claims that would change. The totals cover all. */
  changes: ChangeView[];
}

export interface RulesTrialReport extends RulesTrial, Listing {}

export interface RatesTrialReport extends RatesTrial, Listing {}

export interface SheetFilter extends TrialFilter {
  /** What the sheet holds: rates by default. */
  kind?: string | undefined;
}

interface StoredSheet extends SheetFilter {
  name: string;
  base64: string;
}

const MOST_LISTED = 1000;

async function listed<Trial>(
  { progress, signal }: JobRun,
  trial: (options: TrialOptions) => Promise<Trial>,
): Promise<Trial & Listing> {
  const changes: ChangeView[] = [];
  const onChanges = (batch: ChangeView[]) => {
    signal.throwIfAborted();
    changes.push(...batch.slice(0, MOST_LISTED - changes.length));
  };
  return { ...(await trial({ progress, onChanges })), changes };
}

/** What other rules or reference data would do to the stored claims. It is a reprocessing preview, so it changes none. */
@Injectable()
export class TrialService {
  private readonly rulesJob: JobKind<RulesTrialRequest, RulesTrialReport>;
  private readonly ratesJob: JobKind<StoredSheet, RatesTrialReport>;

  constructor(
    private readonly loader: RuleLoadingService,
    private readonly candidates: CandidateService,
    private readonly reprocessing: ReprocessingService,
    jobs: JobService,
  ) {
    this.rulesJob = jobs.register(
      'rules.try',
      { needs: 'rules.read' },
      (actor: Actor, request: RulesTrialRequest, run) =>
        listed(run, (options) => this.tryRules(actor, request, options)),
    );
    this.ratesJob = jobs.register(
      'rates.try',
      { needs: 'rules.read' },
      (actor: Actor, { name, base64, ...filter }: StoredSheet, run) =>
        listed(run, (options) => this.tryRates(actor, { name, bytes: Buffer.from(base64, 'base64') }, filter, options)),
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
      renewed: (name) => timeline.renewed(name),
    };
    return { rules: ruleChangeOf(proposal), ...(await this.replay(actor, request, { rulebook }, options)) };
  }

  /** What `import KIND` and then `reprocess --apply` would do. */
  async tryRates(
    actor: Actor,
    sheet: TableSource,
    filter: SheetFilter,
    options: TrialOptions = {},
  ): Promise<RatesTrial> {
    const { reference, rows, warnings } = await this.candidates.of(actor, filter.kind ?? 'rates', sheet);
    const report = await this.replay(actor, filter, reference, options);
    return { rates: rows, warnings: warnings.map(describeFinding), ...report };
  }

  /** As a job, for HTTP. Bad files are refused before they are queued. */
  async startRules(actor: Actor, request: RulesTrialRequest): Promise<Job<RulesTrialReport>> {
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
    filter: SheetFilter,
  ): Promise<Job<RatesTrialReport>> {
    await this.candidates.of(actor, filter.kind ?? 'rates', sheet);
    return this.ratesJob.start(actor, { ...filter, name: sheet.name, base64: sheet.bytes.toString('base64') });
  }

  private async replay(
    actor: Actor,
    { board, upi, servedFrom, servedTo }: TrialFilter,
    candidate: Pick<ReprocessOptions, 'rulebook' | 'catalog' | 'plans' | 'insured'>,
    { progress, onChanges }: TrialOptions,
  ): Promise<TrialTotals> {
    const tally = new TrialTally();
    const request = { board, upi, from: servedFrom, to: servedTo, currentRules: candidate.rulebook !== undefined };
    const totals = await this.reprocessing.run(actor, request, {
      ...candidate,
      progress,
      onChanges: (changes) => {
        const news = changes.filter(isNews);
        for (const change of news) tally.add(change);
        return onChanges?.(news);
      },
    });
    return tally.totals(totals);
  }
}
