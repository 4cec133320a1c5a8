import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope } from '#access';
import { AllocationService } from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { type CalendarDate, Clock, indexBy } from '#kernel';
import { FfpRateService, StateSettingsService } from '#medicaid';
import { EnrollmentService } from '#membership';
import { RuleSetService } from '#rules';
import { checkedFilter } from '../framework/filter-check';
import { allocationFindings } from './allocation-checks';
import { boardFindings, type Enrolled } from './board-checks';
import { contractFindings, rateFindings, ratesByContract } from './contract-checks';
import type { ReadinessFinding, Setup } from './finding';
import { medicaidFindings } from './medicaid-checks';

export interface Readiness {
  date: CalendarDate;
  /** No finding is a problem. */
  ready: boolean;
  /** Problems first. */
  findings: ReadinessFinding[];
}

const ENROLLED = `SELECT board,
    count(DISTINCT uci) FILTER (WHERE line_of_business = 'MCD' AND medicaid_id IS NULL) AS lacking_medicaid_id
  FROM span_rows WHERE in_force AND board = ANY($1) AND coalesce(to_date, $2) >= $2 GROUP BY board`;

/** Looks through the reference data and rules for what would surprise a board once claims come. */
@Injectable()
export class ReadinessService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly catalogs: CatalogService,
    private readonly enrollments: EnrollmentService,
    private readonly ruleSets: RuleSetService,
    private readonly allocations: AllocationService,
    private readonly ffpRates: FfpRateService,
    private readonly state: StateSettingsService,
  ) {}

  async check(actor: Actor, filter: { board?: string | undefined } = {}): Promise<Readiness> {
    const { board = null } = checkedFilter(actor, await this.catalogs.current(), filter);
    const within = { ...actor, board };
    const setup = await this.setupSeenBy(within);
    const ratesOf = ratesByContract(setup);
    const enrolled = await this.database.query<Enrolled>(ENROLLED, [setup.boards, setup.today]);
    const found = [
      ...boardFindings(
        setup,
        indexBy(enrolled, (each) => each.board),
      ),
      ...(await medicaidFindings(setup, await this.ruleSets.rulebook(), ratesOf)),
      ...contractFindings(setup, ratesOf),
      ...rateFindings(setup, ratesOf),
      ...allocationFindings(setup, await this.allocations.standings(within, () => true), ratesOf),
      ...(await this.placeholders(setup)),
    ];
    // Two versions of a contract can give the same finding.
    const findings = [...indexBy(found, (each) => JSON.stringify(each)).values()];
    const problems = findings.filter(({ severity }) => severity === 'problem');
    const notices = findings.filter(({ severity }) => severity === 'notice');
    const details = { problems: problems.length, notices: notices.length };
    await this.audit.record(actor, { action: 'readiness.check', subject: setup.today, board, details });
    return { date: setup.today, ready: problems.length === 0, findings: [...problems, ...notices] };
  }

  private async setupSeenBy(actor: Actor): Promise<Setup> {
    const [catalog, plans, today] = [await this.catalogs.current(), await this.enrollments.plans(), this.clock.today()];
    return {
      today,
      catalog,
      boards: catalog.rows.boards.map(({ board }) => board).filter((board) => inScope(actor, { board })),
      plans: [...plans.values()].filter(({ board }) => inScope(actor, { board })),
      contracts: catalog.rows.contracts.filter(
        ({ board, upi, to }) => inScope(actor, { board: board ?? undefined, upi }) && (to ?? today) >= today,
      ),
    };
  }

  private async placeholders({ plans, today }: Setup): Promise<ReadinessFinding[]> {
    if (!plans.some((plan) => plan.lineOfBusiness === 'MCD')) return [];
    const about = { severity: 'notice', board: null, subject: 'Medicaid' } as const;
    const findings: ReadinessFinding[] = [];
    const rates = await this.ffpRates.list();
    const ffp = rates.findLast(({ from }) => from <= today) ?? rates[0];
    if (ffp?.setBy === null) {
      findings.push({
        ...about,
        code: 'PLACEHOLDER_FFP',
        message: `The federal share is the placeholder of ${ffp.percent}%, so what the state's answers book will be wrong.`,
        remedy: 'The state sets it with "claimboard medicaid set-ffp PERCENT --from DATE".',
      });
    }
    if (this.state.placeholders.length > 0) {
      findings.push({
        ...about,
        code: 'PLACEHOLDER_STATE_IDS',
        message: 'Files for the state carry placeholder ids, which the state will not know.',
        remedy: `Before the first extract, set ${this.state.placeholders.join(', ')}.`,
      });
    }
    return findings;
  }
}
