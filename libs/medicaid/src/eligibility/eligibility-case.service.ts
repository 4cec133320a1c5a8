import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, type Scope, whereInScope } from '#access';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize, type Where } from '#database';
import { type CalendarDate, notFound } from '#kernel';
import { MemberMatchService } from '#membership';
import { STATE_ELIGIBILITY, StateEligibilityEntity } from '../entities/state-eligibility.entity';
import { StateMatchEntity } from '../entities/state-match.entity';
import { ELIGIBILITY_LOCK } from './eligibility-file.service';
import { DOUBTS } from './match';

const MESSAGES = {
  ...DOUBTS,
  ENDED: "The state has ended this member's Medicaid, and the span runs on. End the span, or give it another plan.",
};

/** A person in the state's file whom staff must look at. The name and dates are the state's. */
export interface EligibilityCase {
  medicaidId: string;
  kind: keyof typeof MESSAGES;
  lastName: string;
  firstName: string;
  birthDate: CalendarDate;
  ssnEnding: string | null;
  from: CalendarDate;
  to: CalendarDate | null;
  /** The members in the caller's scope that it may be about. */
  candidates: string[];
  message: string;
}

/** The ones in `ucis` that the caller may see. */
function visibleOf(ucis: string, scope: Scope, board: string | undefined, where: Where): string {
  const boards = [scope.board, board].flatMap((each) => (each ? `board = ${where.bind(each)}` : []));
  const covered = `EXISTS (SELECT FROM coverage WHERE uci = candidate AND ${boards.join(' AND ')})`;
  return `ARRAY(SELECT candidate FROM unnest(${ucis}) candidate WHERE ${boards.length > 0 ? covered : 'true'})`;
}

const PERSON = STATE_ELIGIBILITY.pick('lastName', 'firstName', 'birthDate', 'ssnEnding', 'from', 'to');

const LATEST = `SELECT DISTINCT ON (medicaid_id) * FROM state_eligibility ORDER BY medicaid_id, doubt, to_date DESC`;

const RUNS_ON = `EXISTS (SELECT FROM coverage WHERE uci = latest.uci AND medicaid_id = latest.medicaid_id
  AND line_of_business = 'MCD' AND coalesce(to_date, 'infinity') > latest.to_date)`;

@Injectable()
export class EligibilityCaseService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly memberMatches: MemberMatchService,
  ) {}

  /** One for each Medicaid id. */
  async list(actor: Actor, filter: { board?: string | undefined } & PageRequest = {}): Promise<Page<EligibilityCase>> {
    const where = whereInScope(actor, { upi: 'NULL::text' }).andIfGiven(
      'medicaid_id > ?',
      cursorKey(filter, 'string')[0],
    );
    const sql = `${this.select(actor, filter.board, where)} ORDER BY medicaid_id LIMIT ${pageSize(filter) + 1}`;
    const rows = await this.database.query<Omit<EligibilityCase, 'message'>>(sql, where.values);
    await this.audit.record(actor, { action: 'member.search', subject: 'eligibility cases' });
    return pageOf(
      rows,
      filter,
      (row) => [row.medicaidId],
      (row) => ({ ...row, message: MESSAGES[row.kind] }),
    );
  }

  async count(scope: Scope, board?: string): Promise<number> {
    const where = whereInScope(scope, { upi: 'NULL::text' });
    const sql = `SELECT count(*) FROM (${this.select(scope, board, where)}) open`;
    return (await this.database.one<{ count: number }>(sql, where.values)).count;
  }

  /** Says whether the state's person is that member. Later files are matched accordingly. */
  decide(actor: Actor, medicaidId: string, uci: string, samePerson: boolean): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.lock(ELIGIBILITY_LOCK);
      const values = [medicaidId, uci];
      // Once it is matched, only that member's board may undo it.
      const open = 'medicaid_id = $1 AND (uci = $2 OR (uci IS NULL AND $2 = ANY(candidates)))';
      const found = await this.database.first(`SELECT 1 AS found FROM state_eligibility WHERE ${open}`, values);
      if (!found || actor.upi !== null || !(await this.memberMatches.visible(actor, [uci])).has(uci)) {
        throw notFound(`case of Medicaid id ${medicaidId} that member ${uci} is a candidate for`);
      }
      const match: StateMatchEntity = { medicaidId, uci, samePerson };
      await this.database.repository(StateMatchEntity).upsert(match, ['medicaidId', 'uci']);
      if (samePerson) {
        await this.database.repository(StateEligibilityEntity).update({ medicaidId }, { uci, doubt: null });
      } else {
        await this.database.execute(`DELETE FROM state_eligibility WHERE ${open} AND candidates = ARRAY[$2]`, values);
        await this.database.execute(
          `UPDATE state_eligibility SET uci = NULL, doubt = coalesce(doubt, 'SEVERAL_MEMBERS'),
             candidates = array_remove(candidates, $2) WHERE ${open}`,
          values,
        );
      }
      await this.audit.record(actor, { action: 'medicaid.match', subject: uci, details: { samePerson } });
    });
  }

  private select(scope: Scope, board: string | undefined, where: Where): string {
    const candidates = visibleOf('CASE WHEN uci IS NULL THEN candidates ELSE ARRAY[uci] END', scope, board, where);
    return `SELECT * FROM (
      SELECT medicaid_id, coalesce(doubt, 'ENDED') AS kind, ${PERSON.sql}, ${candidates} AS candidates
      FROM (${LATEST}) latest WHERE doubt IS NOT NULL OR (to_date IS NOT NULL AND ${RUNS_ON})
    ) cases WHERE cardinality(candidates) > 0 AND ${where.sql}`;
  }
}
