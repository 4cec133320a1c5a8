import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { Clock } from '#kernel';
import { RuleSetService } from '#rules';
import {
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
import { DUPLICATE_TRACES } from './duplicate-traces';
import { CONTROL_NUMBER_TRACE, FILE_TRACES, REVISIONS_SQL } from './file-traces';
import { STAFF_TRACES } from './staff-traces';
import { STRAGGLER_TRACES } from './straggler-traces';
import { eventsOf, IS_CORRECTION } from './trace';
import { UpgradeMarkEntity } from './upgrade-mark.entity';

const TRACES = [...STRAGGLER_TRACES, ...STAFF_TRACES, ...FILE_TRACES, ...DUPLICATE_TRACES, CONTROL_NUMBER_TRACE];

const FOUND = TRACES.map(
  ({ sql }, index) => `SELECT ${index} AS trace, number::text COLLATE "C", cents::bigint, other::text COLLATE "C", since
    FROM (${sql}) traced (number, cents, other, since)`,
).join(' UNION ALL ');

const STAFF_DECIDED = `(${IS_CORRECTION} OR action IN ('release', 'deny', 'reverse', 'reinstate', 'reenter'))`;

/** The claims that the faults of 0.1.0 may have touched. An upgrade moves no money, so staff work through them. */
@Injectable()
export class UpgradeReport implements ReportGroup {
  readonly reports: ReportDefinition[] = [
    {
      name: 'upgrade-review',
      title: 'Claims to review after upgrading',
      description: 'Claims that a fault of version 0.1.0 may have left paid at the wrong amount, largest first.',
      dates: ['service', 'received'],
      columns: [
        ...CLAIM_LIST_COLUMNS,
        listed('fault', 'Fault'),
        summed('atStake', 'At stake'),
        listed('otherClaim', 'Other claim'),
        listed('advice', 'What to do'),
      ],
      summaries: [['fault'], BY_PROVIDER],
      rows: (actor, filter) => this.rows(actor, filter),
    },
  ];

  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly catalogs: CatalogService,
    private readonly ruleSets: RuleSetService,
  ) {}

  /** A claim is listed once, for the fault with most at stake, so that the total counts it once. */
  private async *rows(actor: Actor, filter: ReportFilter): AsyncGenerator<object[]> {
    if (!(await this.database.repository(UpgradeMarkEntity).exists())) return;
    const where = whereReported(actor, filter);
    const sql = `
      WITH reason_roles AS (SELECT key AS code, value AS role FROM jsonb_each_text(${where.bind(await this.roles())})),
        revisions AS MATERIALIZED (${REVISIONS_SQL}),
        unmended AS (
          SELECT DISTINCT ON (number) * FROM (${FOUND}) found
          WHERE NOT EXISTS ${eventsOf('number', `at > since AND ${STAFF_DECIDED}`)} ORDER BY number, cents DESC, trace, other)
      SELECT ${claimListSql()}, trace, cents AS at_stake,
        (SELECT other FROM claim_rows WHERE claim_number = other AND NOT reversal AND board = claim.board) AS other_claim
      FROM unmended, LATERAL (SELECT * FROM claim_rows WHERE claim_number = number AND NOT reversal AND ${where.sql} OFFSET 0) claim
      ORDER BY cents DESC, claim_number`;
    for await (const rows of this.database.stream<{ trace: number }>(sql, where.values)) {
      yield rows.map((row) => ({ ...row, ...TRACES[row.trace] }));
    }
  }

  /** By reason code. Only the state gives a code a role, so the boards agree. */
  private async roles(): Promise<Record<string, string | undefined>> {
    const [rulebook, catalog] = [await this.ruleSets.rulebook(), await this.catalogs.current()];
    const reasons = catalog.rows.boards.flatMap(({ board }) => [
      ...rulebook.inForce(board, this.clock.today()).reasons.values(),
    ]);
    return Object.fromEntries(reasons.map(({ code, role }) => [code, role]));
  }
}
