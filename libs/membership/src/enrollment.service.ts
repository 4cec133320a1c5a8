import { Injectable } from '@nestjs/common';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { type CalendarDate, covers, indexBy } from '#kernel';
import type { Enrollment, Member, Plan, Span } from './records';

const MEMBERS = `SELECT uci, last_name, first_name, middle_name, birth_date, sex, ssn, address, city, state, zip,
  race, ethnicity, pseudo FROM members`;
const SPANS = `SELECT id, uci, plan, from_date AS "from", to_date AS "to", medicaid_id, panel, county, rider,
  sliding_fee_percent FROM spans`;
const PLANS =
  'SELECT plan, board, line_of_business, group_code AS "group", security_code, copay, deductible FROM plans';

export type MemberName = Pick<Member, 'uci' | 'lastName' | 'firstName'>;

export function spanOn(enrollment: Enrollment, date: CalendarDate): Span | undefined {
  return enrollment.spans.find((span) => covers(span, date));
}

/** Members and their coverage, in batches, for the libraries that decide claims. It applies no scope. */
@Injectable()
export class EnrollmentService {
  readonly plans: () => Promise<ReadonlyMap<string, Plan>>;

  constructor(
    private readonly database: DatabaseService,
    catalogs: CatalogService,
  ) {
    this.plans = catalogs.kept(async () => indexBy(await database.query<Plan>(PLANS), (plan) => plan.plan));
  }

  /** By UCI. An unknown one is left out. */
  load(ucis: readonly string[]): Promise<Map<string, Enrollment>> {
    return this.read(ucis, '');
  }

  /** Also locks them, in sorted order, until the transaction ends. Whoever changes a member's claims or spans does this first. */
  lockAndLoad(ucis: readonly string[]): Promise<Map<string, Enrollment>> {
    return this.read(ucis, 'ORDER BY uci FOR NO KEY UPDATE');
  }

  /** By UCI, for those that need no more of a member than its name. */
  async names(ucis: readonly string[]): Promise<Map<string, MemberName>> {
    const sql = 'SELECT uci, last_name, first_name FROM members WHERE uci = ANY($1)';
    return indexBy(await this.database.query<MemberName>(sql, [ucis]), (member) => member.uci);
  }

  /** As it stood when a claim was decided on it, replaced since or not. */
  spanById(id: number): Promise<Span | undefined> {
    return this.database.prepared.first(`${SPANS} WHERE id = $1`, [id]);
  }

  private async read(ucis: readonly string[], locking: string): Promise<Map<string, Enrollment>> {
    const members = await this.database.prepared.query<Enrollment>(`${MEMBERS} WHERE uci = ANY($1) ${locking}`, [ucis]);
    const spans = await this.database.prepared.query<Span>(
      `${SPANS} WHERE uci = ANY($1) AND superseded_at IS NULL ORDER BY from_date`,
      [ucis],
    );
    const enrollments = indexBy(members, (member) => member.uci);
    for (const member of members) member.spans = [];
    for (const span of spans) enrollments.get(span.uci)?.spans.push(span);
    return enrollments;
  }
}
