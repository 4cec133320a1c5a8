import { Injectable } from '@nestjs/common';
import { CatalogService, describeAllocation } from '#contracts';
import { DatabaseService } from '#database';
import { type Cents, formatDollars } from '#kernel';
import { LIVE_SQL } from '../claim';
import { ByAllocation, DRAWS_SQL, eachDrawSql } from './draws';
import type { FundUse } from './fund-use.service';

export interface FundFinding {
  board: string;
  subject: string;
  message: string;
}

const sumSql = (draws: string) => `(SELECT coalesce(sum(draw.amount), 0) FROM ${eachDrawSql(draws)})`;

/** Each is a message, and the condition on a row of `claims` that earns it. `$2` is the allocations. */
const WRONG_CLAIMS = [
  [
    'Its draws do not sum to its net.',
    `(draws IS NOT NULL AND ${sumSql('draws')} <> net) OR (moved_draws <> '[]' AND ${sumSql('moved_draws')} <> net)`,
  ],
  [
    'Its draws are not what its moves between funds come to.',
    `moved_draws IS NOT NULL AND EXISTS (SELECT FROM (
       SELECT draw.fund, draw.amount FROM ${eachDrawSql('draws')}
       UNION ALL SELECT draw.fund, -draw.amount FROM ${eachDrawSql('moved_draws')}
       UNION ALL SELECT side.* FROM fund_moves moved, LATERAL (VALUES (to_fund, amount), (from_fund, -amount)) side
         WHERE moved.claim_number = claims.claim_number
     ) entries WHERE fund IS NOT NULL GROUP BY fund HAVING sum(amount) <> 0)`,
  ],
  [
    'An allocation covers it, but it draws on none.',
    `${LIVE_SQL} AND net > 0 AND coalesce(${DRAWS_SQL}, '[]') = '[]' AND EXISTS (
       SELECT FROM jsonb_to_recordset((SELECT by_contract FROM allocated) -> contract_id::text)
         AS given (board text, procedure text, "from" date, "to" date)
       WHERE given.board = claims.board
         AND service_date BETWEEN "from" AND coalesce("to", 'infinity')
         AND coalesce(given.procedure, claims.procedure) = claims.procedure)`,
  ],
] as const;

/** One value to look a contract's allocations up in. As a join, stale statistics can make it a scan for each claim. */
const GIVEN = `WITH allocated AS (
  SELECT jsonb_object_agg(contract_id, own) AS by_contract FROM (
    SELECT contract_id, jsonb_agg(listed) AS own
    FROM jsonb_array_elements($2) listed JOIN contract_rows ON contract = listed ->> 'contract' GROUP BY 1) contracts)`;

/** Reversals are summed with their claims, so one that gives back the wrong fund shows too. */
const DAYS = `SELECT contract, fund, procedure, service_date, sum(drawn) AS amount, sum(counted) AS counted FROM (
    SELECT draw.contract, draw.fund, draw.procedure, service_date, draw.amount AS drawn, 0 AS counted
    FROM claims, ${eachDrawSql(DRAWS_SQL)}
    UNION ALL SELECT contract, fund, procedure, service_date, 0, amount FROM fund_uses
  ) both_ways GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`;

/** Audits draws against the claims themselves. It applies no scope. */
@Injectable()
export class FundVerificationService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
  ) {}

  /** Of one board, or of all. Call it in a snapshot. */
  async *findings(only: string | null): AsyncGenerator<FundFinding> {
    const { budget } = await this.catalogs.current();
    if (budget.funds.size === 0) return;
    const allocations = budget.allocations.map((each) => ({ ...each, board: budget.boardOf(each) ?? '' }));
    for (const [message, condition] of WRONG_CLAIMS) {
      const sql = `${GIVEN} SELECT claim_number, board FROM claims WHERE board = coalesce($1, board) AND (${condition})`;
      const wrong = this.database.stream<{ claimNumber: string; board: string }>(sql, [
        only,
        JSON.stringify(allocations),
      ]);
      for await (const rows of wrong)
        for (const { claimNumber, board } of rows) yield { board, subject: `claim ${claimNumber}`, message };
    }

    const drawn = new ByAllocation();
    for await (const days of this.database.stream<FundUse & { counted: Cents }>(DAYS)) {
      for (const day of days) {
        const { contract, fund, serviceDate, amount, counted } = day;
        const about = { board: budget.boardOf(day) ?? '', subject: `contract ${contract}` };
        if ((only ?? about.board) !== about.board) continue;
        const drew = `Its claims for ${serviceDate} draw ${formatDollars(amount)} on ${fund}`;
        const allocation = budget.bearing(day, serviceDate);
        if (allocation) drawn.add(allocation.id, amount);
        else if (amount !== 0) yield { ...about, message: `${drew}, which has no allocation for that day.` };
        if (amount !== counted) yield { ...about, message: `${drew}, but ${formatDollars(counted)} is counted.` };
      }
    }
    for (const allocation of allocations.filter(({ id, amount }) => drawn.of(id) > amount)) {
      const { id, board, contract } = allocation;
      const message = `Its allocation of ${describeAllocation(allocation)} is overdrawn: claims draw ${formatDollars(drawn.of(id))}.`;
      yield { board, subject: `contract ${contract}`, message };
    }
  }
}
