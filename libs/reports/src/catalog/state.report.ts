import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { CatalogService } from '#contracts';
import { DatabaseService, everyPage, type Where } from '#database';
import { Clock, parseMoney } from '#kernel';
import {
  JOIN_FFP_OWED_SQL,
  MemberFixService,
  READY_TO_FIX_SQL,
  WAITING_ON_MEMBER_SQL,
  WaitingClaimsService,
} from '#medicaid';
import { RuleSetService } from '#rules';
import {
  BOARD,
  BY_PROVIDER,
  CLAIM_LIST_COLUMNS,
  claimListSql,
  listed,
  type ReportDefinition,
  type ReportFilter,
  type ReportGroup,
  summed,
  whereReported,
} from '../framework/report-definition';
import { familySql } from './families';
import { daysAllowedByState } from './state-deadline';

const DEADLINE = [listed('deadline', 'Deadline', 'date'), listed('daysLeft', 'Days left', 'count')];

const STANDING = `CASE WHEN void_standing = 'accepted' THEN 'Voided' WHEN void_standing IN ('sent', 'pended') THEN 'Void sent'
  WHEN void_standing = 'rejected' THEN 'Void rejected' WHEN state_status = 'takenBack' THEN 'Taken back by the state'
  WHEN state_status = 'paid' THEN 'Paid by the state'
  WHEN standing = 'rejected' THEN CASE WHEN replaces IS NULL THEN 'Rejected' ELSE 'Replacement rejected' END
  WHEN reversal_reason IS NOT NULL THEN 'Reversed' WHEN standing = 'pended' THEN 'Pended'
  WHEN standing = 'sent' THEN 'Sent' WHEN check_date IS NULL THEN 'Not yet paid by the board'
  WHEN problem IS NOT NULL THEN 'On the error report' ELSE 'Ready to send' END`;

const IS_OPEN = `reversal_reason IS NULL AND state_status IS DISTINCT FROM 'paid'`;

const FOR_THE_STATE = `funding = 'MCD' AND status = 'payable' AND NOT reversal AND net > 0`;

/** Each family of several claims: its newest, and what the state paid for them all. */
const SPLIT_FAMILIES = `SELECT ${familySql()} AS family, board AS family_board, max(claim_number) AS newest,
    sum(state_paid)::bigint AS family_paid, sum(ffp)::bigint AS family_ffp, sum(ffp_owed)::bigint AS family_owed
  FROM claim_rows LEFT JOIN state_claim_rows USING (claim_number) ${JOIN_FFP_OWED_SQL}
  WHERE ${FOR_THE_STATE} AND (has_split OR right(claim_number, 1) <> '0') GROUP BY 1, 2`;

/** The double loop, and the three lists of retroactive Medicaid. */
@Injectable()
export class StateReports implements ReportGroup {
  readonly reports: ReportDefinition[] = [
    {
      name: 'medicaid-status',
      title: 'Medicaid claims at the state',
      description:
        'Where each Medicaid service stands, under its newest claim. Open ones come first, by their deadline at the state.',
      dates: ['service', 'received', 'paid'],
      columns: [
        ...CLAIM_LIST_COLUMNS,
        listed('standing', 'Standing'),
        ...DEADLINE,
        listed('sentDate', 'Sent', 'date'),
        summed('net', 'Net'),
        summed('statePaid', 'State paid'),
        summed('ffpReceived', 'FFP received'),
        summed('ffpOwed', 'FFP owed'),
        listed('changeWaiting', 'Waiting'),
      ],
      summaries: [['standing'], BY_PROVIDER],
      rows: (actor, filter) => this.status(actor, filter),
    },
    {
      name: 'medicaid-errors',
      title: 'Medicaid extract errors',
      description: 'Paid Medicaid claims that cannot go to the state until something is fixed.',
      dates: ['service'],
      columns: [...CLAIM_LIST_COLUMNS, summed('net', 'Net'), listed('message', 'What to do')],
      summaries: [BY_PROVIDER],
      rows: (actor, filter) => this.errors(actor, filter),
    },
    this.retroactiveClaims(READY_TO_FIX_SQL, {
      name: 'retro-ready',
      title: 'Retroactive Medicaid: claims ready to fix',
      description: 'Non-Medicaid claims whose member now has a Medicaid span for the date. Reprocess them.',
    }),
    {
      name: 'retro-members',
      title: 'Retroactive Medicaid: members to fix',
      description: "Changes that would bring members' spans into line with the state's eligibility file.",
      filters: ['board'],
      dates: [],
      columns: [
        BOARD,
        listed('uci', 'UCI'),
        listed('lastName', 'Last name'),
        listed('firstName', 'First name'),
        listed('medicaidId', 'Medicaid id'),
        listed('from', 'From', 'date'),
        listed('to', 'To', 'date'),
        listed('currentPlan', 'Plan now'),
        listed('plan', 'New plan'),
        summed('claims', 'Claims', 'count'),
      ],
      rows: (actor, { board }) => everyPage((page) => this.fixes.list(actor, { board, ...page })),
    },
    this.retroactiveClaims(WAITING_ON_MEMBER_SQL, {
      name: 'retro-waiting',
      title: 'Retroactive Medicaid: claims waiting on a member',
      description: 'Non-Medicaid claims on days that the state says Medicaid covered. Fix the member first.',
    }),
  ];

  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly catalogs: CatalogService,
    private readonly ruleSets: RuleSetService,
    private readonly waiting: WaitingClaimsService,
    private readonly fixes: MemberFixService,
  ) {}

  private async *status(actor: Actor, filter: ReportFilter): AsyncGenerator<object[]> {
    const where = whereReported(actor, filter);
    const deadline = `CASE WHEN ${IS_OPEN} THEN ${await this.deadlineSql(where)} END`;
    yield* this.database.stream<object>(
      `SELECT ${claimListSql()}, CASE WHEN reversal_reason IS NULL THEN net ELSE 0 END AS net,
         ${STANDING} AS standing, ${this.deadlineColumns(deadline, where)},
         CASE WHEN standing <> 'notReceived' THEN sent_date END AS sent_date,
         coalesce(family_paid, state_paid) AS state_paid, coalesce(family_ffp, ffp) AS ffp_received,
         nullif(coalesce(family_owed, ffp_owed), 0) AS ffp_owed, change_waiting
       FROM claim_rows LEFT JOIN state_claim_rows USING (claim_number) ${JOIN_FFP_OWED_SQL}
         LEFT JOIN (SELECT claim_number, problem FROM (${this.waiting.select(where)}) waiting
           WHERE problem IS NOT NULL) errors USING (claim_number)
         LEFT JOIN (${SPLIT_FAMILIES}) families ON family = ${familySql()} AND family_board = board
       WHERE ${FOR_THE_STATE} AND (newest IS NULL OR newest = claim_number) AND ${where.sql}
       ORDER BY deadline, service_date, claim_number`,
      where.values,
    );
  }

  private async *errors(actor: Actor, filter: ReportFilter): AsyncGenerator<object[]> {
    for await (const errors of this.waiting.errors(actor, filter)) {
      yield errors.map((error) => ({ ...error, net: parseMoney(error.net) }));
    }
  }

  private retroactiveClaims(
    condition: string,
    words: Pick<ReportDefinition, 'name' | 'title' | 'description'>,
  ): ReportDefinition {
    return {
      ...words,
      dates: ['service', 'received'],
      columns: [
        ...CLAIM_LIST_COLUMNS,
        listed('plan', 'Plan'),
        listed('status', 'Status'),
        listed('notCoveredReason', 'Reason'),
        ...DEADLINE,
        summed('billed', 'Billed'),
        summed('net', 'Net'),
      ],
      summaries: [BY_PROVIDER],
      rows: (actor, filter) => this.claimsByDeadline(condition, whereReported(actor, filter)),
    };
  }

  private async *claimsByDeadline(condition: string, where: Where): AsyncGenerator<object[]> {
    const deadline = this.deadlineColumns(await this.deadlineSql(where), where);
    yield* this.database.stream<object>(
      `SELECT ${claimListSql('plan', 'status', 'notCoveredReason', 'billed', 'net')}, ${deadline}
       FROM claim_rows WHERE ${condition} AND ${where.sql} ORDER BY deadline, claim_number`,
      where.values,
    );
  }

  private deadlineColumns(deadline: string, where: Where): string {
    return `${deadline} AS deadline, ${deadline} - ${where.bind(this.clock.today())}::date AS days_left`;
  }

  private async deadlineSql(where: Where): Promise<string> {
    const [rulebook, catalog] = [await this.ruleSets.rulebook(), await this.catalogs.current()];
    const days = catalog.rows.boards.map(({ board }) => {
      return [board, daysAllowedByState(rulebook.inForce(board, this.clock.today()))] as const;
    });
    return `(service_date + (${where.bind(Object.fromEntries(days))}::jsonb ->> board)::integer)`;
  }
}
