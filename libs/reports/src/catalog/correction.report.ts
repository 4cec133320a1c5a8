import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type Worklist, WorklistService } from '#corrections';
import { DatabaseService, everyPage } from '#database';
import { Clock, getOrAdd } from '#kernel';
import { JOIN_FFP_OWED_SQL } from '#medicaid';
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
import { STANDING_DENIAL_SQL } from './families';

const ORDER = 'ORDER BY board, upi, claim_number';

const LEDGER = listed('ledgerReference', 'Ledger');

const OVERDUE: Record<Exclude<Worklist, 'freedDuplicates' | 'conflicts'>, string> = {
  longHold: 'Held too long',
  noticeOverdue: 'No answer to the notice',
  needsNotice: 'No notice sent',
};

/** The three reports of part V of the correction procedure. */
@Injectable()
export class CorrectionReports implements ReportGroup {
  readonly reports: ReportDefinition[] = [
    {
      name: 'reversed-medicaid',
      title: 'Reversed Medicaid claims',
      description: 'Medicaid claims that the board reversed after paying them, with the FFP that it owes the state.',
      dates: ['service', 'posted', 'paid'],
      columns: [
        ...CLAIM_LIST_COLUMNS,
        LEDGER,
        listed('adjustmentReason', 'Reason'),
        listed('postDate', 'Posted', 'date'),
        summed('net', 'Net'),
        summed('statePaid', 'State paid'),
        summed('ffpOwed', 'FFP owed'),
      ],
      summaries: [BY_PROVIDER, ['board', 'ledgerReference']],
      rows: (actor, filter) => this.reversed(actor, filter),
    },
    {
      name: 'held-medicaid',
      title: 'Held Medicaid claims',
      description: 'Medicaid claims on hold, longest first for each provider, and what is overdue for each.',
      dates: ['service', 'received'],
      columns: [
        ...CLAIM_LIST_COLUMNS,
        listed('holdReasons', 'Reasons'),
        listed('heldSince', 'Held since', 'date'),
        listed('daysHeld', 'Days', 'count'),
        listed('overdue', 'Overdue'),
        summed('net', 'Net'),
      ],
      summaries: [BY_PROVIDER],
      rows: (actor, filter) => this.held(actor, filter),
    },
    {
      name: 'denied-medicaid',
      title: 'Board-denied Medicaid claims',
      description: 'Medicaid claims that staff denied as billed in error, and that nothing has taken the place of.',
      dates: ['service', 'received', 'posted'],
      columns: [
        ...CLAIM_LIST_COLUMNS,
        LEDGER,
        listed('notCoveredReason', 'Reason'),
        summed('billed', 'Billed'),
        summed('notCovered', 'Not paid'),
      ],
      summaries: [BY_PROVIDER, ['board', 'ledgerReference']],
      rows: (actor, filter) => this.denied(actor, filter),
    },
  ];

  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly worklists: WorklistService,
  ) {}

  /** The state's own rejections owe nothing and are left out, unless it went on to pay the claim. */
  private reversed(actor: Actor, filter: ReportFilter): AsyncIterable<object[]> {
    const where = whereReported(actor, filter);
    return this.database.stream(
      `SELECT ${claimListSql('ledgerReference', 'adjustmentReason', 'postDate', 'net')}, state_paid, ffp_owed
       FROM claim_rows LEFT JOIN state_claim_rows USING (claim_number) ${JOIN_FFP_OWED_SQL}
       WHERE reversal AND funding = 'MCD' AND (state_errors IS NULL OR ffp IS NOT NULL) AND ${where.sql} ${ORDER}`,
      where.values,
    );
  }

  private async *held(actor: Actor, filter: ReportFilter): AsyncGenerator<object[]> {
    const overdue = new Map<string, string[]>();
    const held = { board: filter.board, upi: filter.upi, funding: 'MCD', processing: 'H' } as const;
    for (const [list, words] of Object.entries(OVERDUE) as [Worklist, string][]) {
      for await (const claims of everyPage((page) => this.worklists.page(actor, list, { ...held, ...page }))) {
        for (const { claimNumber } of claims) getOrAdd(overdue, claimNumber, () => []).push(words);
      }
    }
    const where = whereReported(actor, filter);
    const sql = `SELECT ${claimListSql('heldSince', 'net')}, array_to_string(hold_reasons, ' ') AS hold_reasons,
        ${where.bind(this.clock.today())}::date - held_since AS days_held
      FROM claim_rows WHERE hold_reasons <> '{}' AND funding = 'MCD' AND ${where.sql}
      ORDER BY board, upi, held_since, claim_number`;
    for await (const rows of this.database.stream<{ claimNumber: string }>(sql, where.values)) {
      yield rows.map((row) => ({ ...row, overdue: overdue.get(row.claimNumber)?.join('; ') }));
    }
  }

  private denied(actor: Actor, filter: ReportFilter): AsyncIterable<object[]> {
    const where = whereReported(actor, filter);
    return this.database.stream(
      `SELECT ${claimListSql('ledgerReference', 'notCoveredReason', 'billed', 'notCovered')} FROM claim_rows
       WHERE ${STANDING_DENIAL_SQL} AND denied_by_staff AND funding = 'MCD' AND ${where.sql} ${ORDER}`,
      where.values,
    );
  }
}
