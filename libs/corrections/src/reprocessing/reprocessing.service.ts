import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import {
  ByAllocation,
  type ClaimFilter,
  type ContextOptions,
  familyOf,
  FundUseService,
  isLive,
  LedgerService,
  OPEN_SQL,
  type Rationing,
  whereClaims,
} from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService, type Where } from '#database';
import { type Job, type JobKind, JobService } from '#jobs';
import { groupBy, leftOf, type Progress, sideBySide } from '#kernel';
import { everyUciSql, MemberMatchService } from '#membership';
import { type ChangeView, changeView } from '../change-view';
import type { CorrectionBatch } from '../batch/correction-batch';
import { CorrectionBatchService } from '../batch/correction-batch.service';
import type { ClaimChange } from '../batch/request';
import { reprocessMember } from './reprocess-member';
import { type ReprocessTotals, ReprocessTally } from './reprocess-tally';
import { withPools } from './with-pools';
import { needOf, WaitingList } from './waiting-list';

export interface ReprocessRequest extends ClaimFilter {
  /** Only these members. */
  ucis?: string[];
  /** Only claims received on or after this date. */
  receivedFrom?: string;
  /** Without it, nothing is written. */
  apply?: boolean | undefined;
  currentRules?: boolean | undefined;
}

/** A candidate `rulebook` or `catalog` makes the run a what-if, which is never applied. */
export interface ReprocessOptions extends Pick<ContextOptions, 'rulebook' | 'catalog' | 'plans' | 'insured'> {
  /** Gets the claims that change or are skipped, batch by batch, each batch after it is committed. */
  onChanges?: (changes: ChangeView[]) => Promise<void> | void;
  progress?: Progress;
}

export interface ReprocessReport extends ReprocessTotals {
  /** The first thousand claims that change or are skipped. The totals cover all. */
  changes: ChangeView[];
}

type Owner = Awaited<ReturnType<LedgerService['owners']>>[number];

/** All of one member's UCIs. */
type Person = Owner[];

/** One pass over some members. */
interface Round {
  actor: Actor;
  request: ReprocessRequest;
  options: ReprocessOptions;
  rationing: Rationing;
  /** Given in the first round, which puts off the members whose claims would draw more than they hold. */
  waiting?: WaitingList<Person>;
}

interface Decided {
  changes: ClaimChange[];
  batch: CorrectionBatch;
  /** Those who found less room than they were to have. */
  short: Person[];
}

const BATCH_CLAIMS = 1000;
/** Members affect each other only through their quotas, so one batch is decided while others are read and written. */
const BATCHES_AT_ONCE = 3;
const MOST_REPORTED = 1000;

/** Decides stored claims again on current reference data, member by member. */
@Injectable()
export class ReprocessingService {
  private readonly job: JobKind<ReprocessRequest, ReprocessReport>;

  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly ledger: LedgerService,
    private readonly batches: CorrectionBatchService,
    private readonly memberMatch: MemberMatchService,
    private readonly catalogs: CatalogService,
    private readonly fundUses: FundUseService,
    jobs: JobService,
  ) {
    this.job = jobs.register(
      'claims.reprocess',
      { needs: 'claims.write' },
      (actor: Actor, request: ReprocessRequest, { progress, signal }) =>
        this.report(actor, request, { progress, onChanges: () => signal.throwIfAborted() }),
    );
  }

  /** As a job, for HTTP. */
  start(actor: Actor, request: ReprocessRequest): Promise<Job<ReprocessReport>> {
    return this.job.start(actor, request);
  }

  async report(actor: Actor, request: ReprocessRequest, options: ReprocessOptions = {}): Promise<ReprocessReport> {
    const changes: ChangeView[] = [];
    const onChanges = (news: ChangeView[]) => {
      changes.push(...news.slice(0, MOST_REPORTED - changes.length));
      return options.onChanges?.(news);
    };
    return { ...(await this.run(actor, request, { ...options, onChanges })), changes };
  }

  /** Each batch of members is one transaction, so an interrupted run is finished by running it again. */
  async run(actor: Actor, request: ReprocessRequest, options: ReprocessOptions = {}): Promise<ReprocessTotals> {
    const apply = !!request.apply && !options.rulebook && !options.catalog;
    const owners = await this.ledger.owners(candidates(actor, request));
    const total = owners.reduce((claims, owner) => claims + owner.claims, 0);
    const tally = new ReprocessTally(actor);
    await this.audit.record(actor, {
      action: apply ? 'reprocess.apply' : 'reprocess.preview',
      subject: request.uci ?? 'claims',
      details: { claims: total },
    });
    const keptUci = await this.memberMatch.keptUcis();
    const people = groupBy(owners, ({ uci }) => keptUci(uci)).values();
    let done = 0;
    const play = async (some: Iterable<Person>, round: Pick<Round, 'rationing' | 'waiting'>, again = false) => {
      const whole = { actor, request: { ...request, apply }, options, ...round };
      const decide = (batch: Person[]) => this.database.transaction(() => this.decide(batch, whole));
      // Room that one batch gives up may be promised to the next.
      const atOnce = apply && !round.waiting ? 1 : BATCHES_AT_ONCE;
      const short: Person[] = [];
      let changed = false;
      for await (const { changes, batch, ...decided } of sideBySide(batchesOf(some), atOnce, decide)) {
        // A denial that the rules leave alone, such as a duplicate, is no news.
        const news = changes.filter(({ outcome, code, before, rows }) =>
          again ? rows.length > 0 : outcome !== 'unchanged' || (code !== null && isLive(before)),
        );
        if (!again) tally.examine(changes.length);
        for (const change of news) tally.add(change);
        await options.onChanges?.(news.map((change) => changeView(change, batch)));
        if (!again) options.progress?.((done += changes.length), total, apply ? 'Reprocessing' : 'Previewing');
        changed ||= news.length > 0;
        short.push(...decided.short);
      }
      return changed ? short : [];
    };

    const waiting = new WaitingList<Person>();
    await play(people, { rationing: { supposeRoom: true }, waiting });
    if (waiting.isEmpty) return tally.totals(apply);
    const { people: inTurn, quotas } = waiting.ration(await this.roomIn(waiting.allocations, options));
    // A preview writes none of what is given up, so it goes by the quotas alone.
    const rationing = { quotas, supposeRoom: !apply };
    let short = await play(inTurn, { rationing });
    while (short.length > 0) short = await play(short, { rationing }, true);
    // A claim that was supposed to have room, and got none, has left a limit or a quota that another can use.
    if (apply) {
      const left = waiting.stillWaiting(await this.roomIn(waiting.allocations, options));
      await play(left, { rationing: { supposeRoom: false } }, true);
    }
    return tally.totals(apply);
  }

  private async roomIn(ids: Set<number>, { catalog }: ReprocessOptions): Promise<ByAllocation> {
    const allocations = (catalog ?? (await this.catalogs.current())).budget.allocations.filter(({ id }) => ids.has(id));
    const drawn = await this.fundUses.drawn(allocations);
    return new ByAllocation(allocations.map(({ id, amount }) => [id, leftOf(amount, drawn.of(id))]));
  }

  private async decide(people: Person[], { actor, request, options, rationing, waiting }: Round): Promise<Decided> {
    const { rulebook, catalog, plans, insured } = options;
    const owners = people.flat();
    const ucis = owners.map(({ uci }) => uci);
    const upis = [...new Set(owners.flatMap((owner) => owner.upis))];
    // The providers are named again in case a member has had a claim from another since they were listed.
    const read = () =>
      this.ledger.find(candidates(actor, request).and('uci = ANY(?)', ucis).and(`upi || '' = ANY(?)`, upis));
    const { batch, claims } = await this.batches.open(actor, {
      ucis,
      upis,
      read,
      preview: !request.apply,
      rulebook,
      catalog,
      plans,
      insured,
      rationing,
    });
    const { ledger } = batch;
    const { ceilings } = ledger.context;
    const short: Person[] = [];
    const changes: ClaimChange[] = [];
    for (const own of groupBy(claims, (claim) => batch.ledger.context.members.get(claim.service.uci)?.uci).values()) {
      const start = ledger.entries.length;
      const decided = await withPools(own, batch, (lines) => reprocessMember(lines, batch, request.currentRules));
      const person = () => people.find((each) => each.some(({ uci }) => uci === own[0]?.service.uci)) ?? [];
      const need = ceilings && waiting && needOf(own, ledger.entries.slice(start), ceilings);
      if (need?.wants.length) {
        waiting?.add(person(), need);
        ledger.undoTo(start);
        continue;
      }
      if (need && !request.apply) waiting?.free(need.freed);
      if (
        ceilings?.shortOfQuota.size &&
        own.some(({ claimNumber }) => ceilings.shortOfQuota.has(familyOf(claimNumber)))
      )
        short.push(person());
      for (const change of decided) changes.push(change);
    }
    if (request.apply) await this.batches.save(batch);
    return { changes, batch, short };
  }
}

function candidates(actor: Actor, request: ReprocessRequest): Where {
  return whereClaims(actor, request)
    .andIfGiven(`uci = ANY(${everyUciSql('ANY(?)')})`, request.ucis)
    .andIfGiven('received_date >= ?', request.receivedFrom)
    .and(OPEN_SQL)
    .and('intentional_note IS NULL OR claim_number IN (SELECT claim_number FROM conflict_note_rows)');
}

/** The claims under all of one person's UCIs are decided together. */
function* batchesOf(people: Iterable<Person>): Generator<Person[]> {
  let batch: Person[] = [];
  let claims = 0;
  for (const owners of people) {
    batch.push(owners);
    for (const owner of owners) claims += owner.claims;
    if (claims < BATCH_CLAIMS) continue;
    yield batch;
    [batch, claims] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
