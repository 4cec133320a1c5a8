import { Injectable } from '@nestjs/common';
import type { Scope } from '#access';
import { CLAIM_ROWS, type ClaimFilter, LIVE_SQL, whereClaims } from '#claims';
import {
  cursorKey,
  DatabaseService,
  type Page,
  pageOf,
  type PageRequest,
  pageSize,
  type RowOf,
  type Where,
} from '#database';
import { type CalendarDate, type Document, formatMoney } from '#kernel';
import { writeCsv } from '#tabular';
import { StateSettingsService } from '../state-settings.service';

const PROBLEMS = {
  NO_SPAN: 'No span covers the date of service. Add the Medicaid span, or refresh the claim.',
  NO_MEDICAID_ID: 'The span has no Medicaid id. Enter it, or refresh the claim if the member was not on Medicaid.',
  BAD_MEDICAID_ID: "The span's Medicaid id is not well formed. Correct it.",
  NO_PROCEDURE_CODE: 'An 837P cannot carry a revenue code alone. Correct the procedure, or bill the state another way.',
};

export type ExtractProblem = keyof typeof PROBLEMS;

/** A line of the error report: a claim that is due to go to the state and cannot. */
export interface ExtractError {
  claimNumber: string;
  board: string;
  upi: string;
  uci: string;
  serviceDate: CalendarDate;
  procedure: string;
  net: string;
  problem: ExtractProblem;
  message: string;
}

export type ErrorFilter = Pick<ClaimFilter, 'board' | 'upi' | 'from' | 'to'>;

/** In the order of the error report. */
const WAITING = CLAIM_ROWS.pick('claimNumber', 'board', 'upi', 'uci', 'serviceDate', 'procedure', 'net');

type ErrorRow = RowOf<typeof WAITING> & { problem: ExtractProblem };

export interface ReadyClaim {
  claimNumber: string;
  procedure: string;
  medicaidId: string;
}

/** The paid, live Medicaid claims that the state does not have: those that can go, and those that stay back. */
@Injectable()
export class WaitingClaimsService {
  constructor(
    private readonly database: DatabaseService,
    private readonly settings: StateSettingsService,
  ) {}

  /** The claims among those of `where`, each with its `problem` or null. The id is read from the span now in force. */
  select(where: Where): string {
    return `SELECT ${WAITING.sql}, medicaid_id,
        CASE WHEN covered IS NULL THEN 'NO_SPAN' WHEN medicaid_id IS NULL THEN 'NO_MEDICAID_ID'
          WHEN medicaid_id !~ ${where.bind(this.settings.medicaidIdPattern)} THEN 'BAD_MEDICAID_ID'
          WHEN procedure = revenue_code THEN 'NO_PROCEDURE_CODE' END AS problem
      FROM claim_rows LEFT JOIN (SELECT uci AS covered, from_date, to_date, medicaid_id FROM coverage) span
        ON covered = uci AND service_date BETWEEN from_date AND coalesce(to_date, 'infinity')
      WHERE funding = 'MCD' AND ${LIVE_SQL} AND net > 0 AND check_date IS NOT NULL AND state_status IS NULL
        AND ${where.sql}`;
  }

  async providersOf(scope: Scope, board: string): Promise<string[]> {
    const where = whereClaims(scope, { board });
    const sql = `SELECT DISTINCT upi FROM (${this.select(where)}) waiting ORDER BY upi`;
    return (await this.database.query<{ upi: string }>(sql, where.values)).map((row) => row.upi);
  }

  /** The first of those that can go, by claim number. */
  ready(where: Where, limit: number): Promise<ReadyClaim[]> {
    const sql = `SELECT claim_number, procedure, medicaid_id FROM (${this.select(where)}) waiting
      WHERE problem IS NULL ORDER BY claim_number LIMIT ${limit}`;
    return this.database.query(sql, where.values);
  }

  async countErrors(scope: Scope, filter: ErrorFilter): Promise<number> {
    const where = whereClaims(scope, filter);
    const sql = `SELECT count(*) FROM (${this.selectErrors(where)}) errors`;
    return (await this.database.one<{ count: number }>(sql, where.values)).count;
  }

  async errorPage(scope: Scope, filter: ErrorFilter & PageRequest): Promise<Page<ExtractError>> {
    const where = whereClaims(scope, filter).andIfGiven('claim_number > ?', cursorKey(filter, 'string')[0]);
    const sql = `${this.selectErrors(where)} ORDER BY claim_number LIMIT ${pageSize(filter) + 1}`;
    return pageOf(await this.database.query<ErrorRow>(sql, where.values), filter, (row) => [row.claimNumber], errorOf);
  }

  async *errors(scope: Scope, filter: ErrorFilter): AsyncGenerator<ExtractError[]> {
    const where = whereClaims(scope, filter);
    const sql = `${this.selectErrors(where)} ORDER BY board, uci, service_date, claim_number`;
    for await (const rows of this.database.stream<ErrorRow>(sql, where.values)) yield rows.map(errorOf);
  }

  errorReport(scope: Scope, board: string, date: CalendarDate): Document {
    const batches = this.errors(scope, { board });
    async function* rows(): AsyncGenerator<string[]> {
      for await (const batch of batches) for (const error of batch) yield Object.values(error) as string[];
    }
    const header = [...WAITING.names, 'problem', 'message'];
    return { name: `medicaid-errors-${board}-${date}.csv`, mediaType: 'text/csv', content: writeCsv(header, rows()) };
  }

  private selectErrors(where: Where): string {
    return `SELECT ${WAITING.sql}, problem
      FROM (${this.select(where)}) waiting WHERE problem IS NOT NULL`;
  }
}

function errorOf(row: ErrorRow): ExtractError {
  return { ...row, net: formatMoney(row.net), message: PROBLEMS[row.problem] };
}
