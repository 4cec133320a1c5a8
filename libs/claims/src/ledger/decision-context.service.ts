import { Injectable } from '@nestjs/common';
import { AuthorizedUnitsService } from '#authorizations';
import { type Catalog, CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { benefitYear, type CalendarDate, Clock, getOrAdd, indexBy, unique } from '#kernel';
import { type Enrollment, EnrollmentService, type Span } from '#membership';
import { type Rulebook, RuleSetService } from '#rules';
import { type Claim, isLive, LIVE_SQL } from '../claim';
import type { DecisionContext } from '../deciding/decision-context';
import { DuplicateIndex } from '../deciding/duplicate-index';
import { daysKeptOnMedicaid } from '../deciding/funding';
import { BenefitUsage, type Use, USE_FIELDS } from '../deciding/usage';
import { CLAIM_ROWS } from '../entities/claim-row.entity';
import { LEDGER_COLUMNS } from './claim-columns';
import type { Subject } from './subject';
import { SuspectService } from './suspect.service';

/** The member's own UCI and those merged into it. */
function ucisOf(uci: string, members: ReadonlyMap<string, Enrollment>): string[] {
  const member = members.get(uci);
  return member ? [member.uci, ...member.aliases] : [uci];
}

const USE_COLUMNS = CLAIM_ROWS.pick(...USE_FIELDS);

export interface ContextOptions {
  /** The file being taken in. */
  fileId?: number | null | undefined;
  /** Stored claims that the caller has just read, and that need not be read again. */
  inHand?: readonly Claim[] | undefined;
  /** Nothing will be decided, so the claims that a subject could repeat are left out. */
  usageOnly?: boolean | undefined;
  /** Candidates to decide on in place of what is stored: a what-if. */
  rulebook?: Rulebook | undefined;
  catalog?: Catalog | undefined;
}

/** For each member, the dates whose claims matter. */
class Windows extends Map<string, { from: CalendarDate; to: CalendarDate }> {
  include(keys: string[], from: CalendarDate, to: CalendarDate): void {
    for (const key of keys) {
      const window = getOrAdd(this, key, () => ({ from, to }));
      if (from < window.from) window.from = from;
      if (to > window.to) window.to = to;
    }
  }
}

/** Loads the facts of a batch in a few queries, whose cost follows the batch and not the size of the ledger. */
@Injectable()
export class DecisionContextService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly catalogs: CatalogService,
    private readonly enrollments: EnrollmentService,
    private readonly grants: AuthorizedUnitsService,
    private readonly ruleSets: RuleSetService,
    private readonly suspects: SuspectService,
  ) {}

  /** Lock the members first if the batch will be saved. */
  async load(
    members: ReadonlyMap<string, Enrollment>,
    subjects: readonly Subject[],
    options: ContextOptions = {},
  ): Promise<DecisionContext> {
    const catalog = options.catalog ?? (await this.catalogs.current());
    const needsAuthorization = (procedure: string) => !!catalog.findProcedure(procedure)?.authorizationRequired;
    const isCounted = (procedure: string) => catalog.limitsOf(procedure).length > 0 || needsAuthorization(procedure);
    const toAuthorize = unique(subjects.filter(({ procedure }) => needsAuthorization(procedure)).map(({ uci }) => uci));
    const personOf = (uci: string) => members.get(uci)?.uci ?? uci;
    const deciding = options.usageOnly ? [] : subjects;
    const inHand = options.inHand ?? [];
    const numbers = JSON.stringify(inHand.map((claim) => claim.claimNumber));
    const others = 'claim_number NOT IN (SELECT json_array_elements_text($2))';

    const dates = new Windows();
    for (const { uci, serviceDate, serviceEnd } of deciding)
      dates.include(ucisOf(uci, members), serviceDate, serviceEnd ?? serviceDate);
    const rows = await this.within<object>(
      dates,
      LEDGER_COLUMNS.sql,
      `${others} AND NOT reversal AND NOT has_split`,
      numbers,
    );
    const stored = inOrder([...rows.map((row) => LEDGER_COLUMNS.assemble(row)), ...inHand]);
    const duplicates = new DuplicateIndex(options.fileId ?? null, personOf, await this.suspects.named(deciding));
    for (const claim of inOrder([...(await this.suspects.withControlNumbers(deciding)), ...stored]))
      duplicates.add(claim);

    const context: DecisionContext = {
      today: this.clock.today(),
      rulebook: options.rulebook ?? (await this.ruleSets.rulebook()),
      catalog,
      plans: await this.enrollments.plans(),
      members,
      grants: await this.grantsOf(toAuthorize, members),
      paidSpans: await this.paidSpansOf(inHand.length > 0 ? stored : [], members),
      stored,
      duplicates,
      usage: new BenefitUsage(isCounted, personOf),
    };

    const counted = unique(subjects.map(({ procedure }) => procedure)).filter(isCounted);
    const using = `${others} AND ${LIVE_SQL} AND (procedure = ANY($3) OR deductible > 0)`;
    const uses = await this.within<Use>(usageWindows(subjects, context), USE_COLUMNS.sql, using, numbers, counted);
    for (const claim of inOrder(inHand).filter(isLive)) context.usage.countClaim(claim, 1);
    for (const use of uses) context.usage.count(use, 1);
    return context;
  }

  private async paidSpansOf(claims: readonly Claim[], members: ReadonlyMap<string, Enrollment>) {
    const spans = new Map<number | null, Span | undefined>();
    if (claims.length === 0) return spans;
    const plans = await this.enrollments.plans();
    const kept = claims.filter((claim) => daysKeptOnMedicaid(claim, members.get(claim.service.uci), plans).length > 0);
    for (const id of unique(kept.flatMap(({ result }) => result.spanId ?? [])))
      spans.set(id, await this.enrollments.spanById(id));
    return spans;
  }

  private async grantsOf(ucis: string[], members: ReadonlyMap<string, Enrollment>): Promise<DecisionContext['grants']> {
    if (ucis.length === 0) return new Map();
    const own = await this.grants.load(ucis.flatMap((uci) => ucisOf(uci, members)));
    const shared = ucis.map((uci) => [uci, ucisOf(uci, members).flatMap((each) => own.get(each) ?? [])] as const);
    return new Map(shared.filter(([, grants]) => grants.length > 0));
  }

  private async within<Row>(windows: Windows, select: string, condition: string, ...values: unknown[]): Promise<Row[]> {
    if (windows.size === 0) return [];
    const wanted = [...windows].map(([member, { from, to }]) => ({ member, first_day: from, last_day: to }));
    // OFFSET 0 keeps this one index probe for each member, even while the statistics lag behind a large file.
    // The planner cannot count the rows of JSON as it does an array's, so one plan can serve every batch.
    return this.database.prepared.query<Row>(
      `SELECT ${select} FROM json_to_recordset($1) AS wanted (member text, first_day date, last_day date),
       LATERAL (
         SELECT * FROM claims WHERE uci = member AND service_date BETWEEN first_day AND last_day AND ${condition}
         UNION ALL
         SELECT * FROM claims WHERE uci = member AND service_end >= first_day AND service_date < first_day AND ${condition}
         OFFSET 0
       ) found ORDER BY claim_number`,
      [JSON.stringify(wanted), ...values],
    );
  }
}

/** Each once, the last given, in the order of receipt. */
function inOrder(claims: readonly Claim[]): Claim[] {
  return [...indexBy(claims, (claim) => claim.claimNumber).values()].sort((a, b) =>
    a.claimNumber < b.claimNumber ? -1 : 1,
  );
}

/** The days, benefit years and authorized periods in which the subjects could run into a limit or a deductible. */
function usageWindows(subjects: readonly Subject[], { catalog, plans, members, grants }: DecisionContext): Windows {
  const windows = new Windows();
  const yearStarts = unique(catalog.rows.boards.map((board) => board.yearStarts));
  const hasDeductible = ({ plan }: { plan: string | null }) => plan !== null && !!plans.get(plan)?.deductible;
  for (const subject of subjects) {
    const { uci, serviceDate } = subject;
    const ucis = ucisOf(uci, members);
    const lastDay = subject.serviceEnd ?? serviceDate;
    const limits = catalog.limitsOf(subject.procedure);
    if (limits.length > 0) windows.include(ucis, serviceDate, lastDay);
    if (
      limits.some((limit) => limit.period === 'year') ||
      hasDeductible(subject) ||
      members.get(uci)?.spans.some(hasDeductible)
    ) {
      for (const start of yearStarts) {
        windows.include(
          ucis,
          `${benefitYear(serviceDate, start)}-${start}`,
          `${benefitYear(lastDay, start) + 1}-${start}`,
        );
      }
    }
    // An authorization's dates can be changed after its units were used, so all of the member's claims count.
    if (grants.has(uci)) windows.include(ucis, '0001-01-01', '9999-12-31');
  }
  return windows;
}
