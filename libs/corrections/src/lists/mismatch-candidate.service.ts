import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { Scope } from '#access';
import { CLAIM_ROWS, type ClaimFilter, VIEW_COLUMNS, type ViewedRow, whereClaims } from '#claims';
import { columnsOf, DatabaseService, type RowOf } from '#database';
import { JobService } from '#jobs';
import { unique } from '#kernel';
import { MemberToCompareEntity } from './member-to-compare.entity';
import { MismatchCandidateEntity } from './mismatch-candidate.entity';

const COMPARED = CLAIM_ROWS.pick('company', 'securityCode', 'receivingBoard');
const CANDIDATES = columnsOf(MismatchCandidateEntity);
const NOTES = columnsOf(MemberToCompareEntity);

export type Candidate = ViewedRow & RowOf<typeof COMPARED> & Pick<MismatchCandidateEntity, 'eligibilityPlan'>;

const MEMBERS_A_BATCH = 500;

const TAKE_NOTED = `DELETE FROM members_to_compare
  WHERE ctid = ANY(ARRAY(SELECT ctid FROM members_to_compare LIMIT ${MEMBERS_A_BATCH})) RETURNING uci`;

const COMPARE = `
  INSERT INTO mismatch_candidates (${CANDIDATES.names.join(', ')})
  SELECT ${CANDIDATES.sql}
  FROM claim_rows LEFT JOIN (
    SELECT uci AS member, from_date, to_date, plan AS eligibility_plan, company AS eligibility_company,
      security_code AS eligibility_code FROM coverage WHERE uci = ANY($1)
  ) eligibility ON member = uci AND from_date <= service_date AND service_date <= coalesce(to_date, 'infinity')
  WHERE uci = ANY($1)
    AND NOT reversal AND reversal_reason IS NULL AND NOT has_split AND NOT withdrawn AND reentered_as IS NULL
    AND intentional_note IS NULL
    AND (plan IS DISTINCT FROM eligibility_plan OR company <> eligibility_company
      OR security_code IS DISTINCT FROM eligibility_code)
    -- A stay whose coverage starts after its first day is on the plan of that later span.
    AND NOT (service_end IS NOT NULL AND eligibility_plan IS NULL AND EXISTS (
      SELECT FROM coverage later WHERE later.uci = claim_rows.uci AND later.plan = claim_rows.plan
        AND later.from_date BETWEEN service_date AND service_end))`;

/**
 * The claims that differ from eligibility, kept so that a page of them does not compare a whole ledger.
 * Triggers note the members whose spans, plans or company change; a correction notes those whose claims do.
 */
@Injectable()
export class MismatchCandidateService {
  private readonly backlog: () => Promise<{ waiting: boolean }>;

  constructor(
    private readonly database: DatabaseService,
    jobs: JobService,
  ) {
    this.backlog = database.sharedRow('SELECT EXISTS (SELECT FROM members_to_compare) AS waiting');
    // One batch a round, so that a reader seldom has much left to do and a worker's jobs are not kept waiting.
    jobs.onTend(async () => void (await this.compareBatch()));
  }

  /** Call it in the transaction of the change. */
  async note(ucis: readonly string[]): Promise<void> {
    await this.database.copy(
      NOTES,
      unique(ucis).map((uci) => ({ uci })),
    );
  }

  /** Takes in every change that has been committed. */
  async catchUp(): Promise<void> {
    while ((await this.compareBatch()) === MEMBERS_A_BATCH);
  }

  /** In the order of their numbers. */
  after(scope: Scope, filter: ClaimFilter, claimNumber: string, limit: number): Promise<Candidate[]> {
    const where = whereClaims(scope, filter).and('claim_number > ? AND NOT reversal', claimNumber);
    return this.database.prepared.query(
      `SELECT ${VIEW_COLUMNS.sql}, ${COMPARED.sql}, eligibility_plan
       FROM mismatch_candidates JOIN claim_rows USING (claim_number, board, uci)
       WHERE ${where.sql} ORDER BY claim_number LIMIT ${limit}`,
      where.values,
    );
  }

  /** Gives the number of notes that it took. */
  private async compareBatch(): Promise<number> {
    if (!(await this.backlog()).waiting) return 0;
    return this.database.transaction(async () => {
      await this.database.lock('mismatch candidates');
      const ucis = (await this.database.query<{ uci: string }>(TAKE_NOTED)).map(({ uci }) => uci);
      await this.database.repository(MismatchCandidateEntity).delete({ uci: Any(ucis) });
      await this.database.execute(COMPARE, [ucis]);
      return ucis.length;
    });
  }
}
