import { Injectable } from '@nestjs/common';
import { CatalogService } from '#contracts';
import { columnsOf, DatabaseService, type RowOf } from '#database';
import { type CalendarDate, covers, indexBy } from '#kernel';
import { storedColumns } from '#reference';
import { type Member, MemberEntity, MEMBERS } from './entities/member.entity';
import { type Plan, PlanEntity } from './entities/plan.entity';
import { ELIGIBILITY, type Span } from './entities/span.entity';

const SELECT_MEMBERS = `SELECT ${MEMBERS.stored.sql} FROM members`;
const SELECT_SPANS = `SELECT ${storedColumns(ELIGIBILITY).sql} FROM spans`;
const NAME = columnsOf(MemberEntity).pick('uci', 'lastName', 'firstName');

/** A member with the spans now in force, oldest first. */
export interface Enrollment extends Member {
  spans: Span[];
  /** The UCIs that were merged into this one. */
  aliases: string[];
}

export type MemberName = RowOf<typeof NAME>;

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
    this.plans = catalogs.kept(async () => indexBy(await database.repository(PlanEntity).find(), (plan) => plan.plan));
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
    const sql = `SELECT ${NAME.sql} FROM members WHERE uci = ANY($1)`;
    return indexBy(await this.database.query<MemberName>(sql, [ucis]), (member) => member.uci);
  }

  /** As it stood when a claim was decided on it, replaced since or not. */
  spanById(id: number): Promise<Span | undefined> {
    return this.database.prepared.first(`${SELECT_SPANS} WHERE id = $1`, [id]);
  }

  private async read(ucis: readonly string[], locking: string): Promise<Map<string, Enrollment>> {
    const members = await this.database.prepared.query<Enrollment>(`${SELECT_MEMBERS} WHERE uci = ANY($1) ${locking}`, [
      ucis,
    ]);
    const spans = await this.database.prepared.query<Span>(
      `${SELECT_SPANS} WHERE uci = ANY($1) AND superseded_at IS NULL ORDER BY from_date`,
      [ucis],
    );
    const enrollments = indexBy(members, (member) => member.uci);
    for (const member of members) Object.assign(member, { spans: [], aliases: [] });
    for (const span of spans) enrollments.get(span.uci)?.spans.push(span);
    return enrollments;
  }
}
