import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService } from '#database';
import { type CalendarDate, Clock, formatPercent, groupBy, invalid, Refusal, required } from '#kernel';
import { Findings, readFields, type Table } from '#tabular';
import type { EnrollmentRecord, PersonalDetails } from '#x12';
import { EnrollmentWritingService, type Fields, type Saved } from '../enrollment-writing.service';
import { type Enrollment, EnrollmentService } from '../enrollment.service';
import { type MemberRow, MEMBERS } from '../entities/member.entity';
import { ELIGIBILITY, type SpanRow } from '../entities/span.entity';
import { ENROLLING_LOCK } from '../imports/member-import.service';
import { SpanImportService } from '../imports/span-import.service';
import { MemberMatchService } from '../member-match.service';
import { type FeedContext, planRecord } from './record-plan';
import { type CoverageDifference, differences, sameSpan } from './timeline';

/** How a record differs from what was stored, and whether that was written or only compared. */
export interface FeedResult {
  written: boolean;
  isNew: boolean;
  details: (keyof PersonalDetails)[];
  coverage: CoverageDifference[];
  /** It is a termination that ended nothing, and a plan of the receiving board covers the member after its date. */
  stillCovered: boolean;
}

interface Step {
  result: FeedResult;
  member: Fields<MemberRow> | null;
  /** The spans to lay. */
  spans: Fields<SpanRow>[];
  /** Set where a stored span must go with none in its place: the first days of those that remain. */
  remaining: { uci: string; starts: CalendarDate[] } | null;
}

/** Takes the records of an 834. Each is stored whole or not at all, through the same checks as an import. */
@Injectable()
export class EnrollmentFeedService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly enrollments: EnrollmentService,
    private readonly memberMatch: MemberMatchService,
    private readonly writer: EnrollmentWritingService,
    private readonly spanImport: SpanImportService,
  ) {}

  /** One answer for each, in order. Their UCIs are in the stored form. */
  take(actor: Actor, board: string, records: readonly EnrollmentRecord[]): Promise<(FeedResult | Refusal)[]> {
    return this.database.transaction(async () => {
      await this.database.lock(ENROLLING_LOCK);
      const byMember = groupBy(records, (record) => record.uci);
      await this.memberMatch.visible(actor, [...byMember.keys()], { lock: true });
      const context = { actor, board, plans: await this.enrollments.plans() };
      const results = new Map<EnrollmentRecord, FeedResult | Refusal>();
      // A member's later record must see what the earlier one did, so each round takes one of each member's.
      for (let round = 0; results.size < records.length; round++) {
        const due = [...byMember.values()].flatMap((own) => own[round] ?? []);
        const steps = await this.plan(due, context);
        await this.write(
          actor,
          steps.filter((step): step is Step => !(step instanceof Refusal) && step.result.written),
        );
        steps.forEach((step, at) =>
          results.set(required(due[at], 'a record'), step instanceof Refusal ? step : step.result),
        );
      }
      return records.map((record) => required(results.get(record), 'a result'));
    });
  }

  /** The UCIs of the clients whom the board's plans cover on that day. */
  async coveredOn(board: string, date: CalendarDate): Promise<string[]> {
    const rows = await this.database.query<{ uci: string }>(
      `SELECT uci FROM coverage JOIN members USING (uci)
       WHERE board = $1 AND NOT pseudo AND daterange(from_date, to_date, '[]') @> $2::date ORDER BY uci`,
      [board, date],
    );
    return rows.map((row) => row.uci);
  }

  private async plan(records: EnrollmentRecord[], context: FeedContext): Promise<(Step | Refusal)[]> {
    const members = await this.enrollments.load(records.map((record) => record.uci));
    const visible = await this.memberMatch.visible(context.actor, [...members.keys()]);
    const assigned = await this.memberMatch.assigned([...members.keys()]);
    return records.map((record) => {
      const member = members.get(record.uci);
      try {
        if (member && !visible.has(record.uci)) throw invalid(`There is no member ${record.uci} of your board.`);
        const step = stepOf(record, member, context, this.clock.today());
        if (assigned.has(record.uci)) refuseAnotherPerson(record.uci, step.result);
        return step;
      } catch (error) {
        if (error instanceof Refusal) return error;
        throw error;
      }
    });
  }

  private async write(actor: Actor, steps: Step[]): Promise<void> {
    const members = steps.flatMap((step) => step.member ?? []);
    const spans = steps.flatMap((step) => step.spans);
    if (members.length > 0) expectSaved(await this.writer.saveMembers(actor, members));
    if (spans.length > 0) expectSaved(await this.writer.saveSpans(actor, spans));
    // Last, because a member whose only span is withdrawn leaves the board's scope.
    for (const { uci, starts } of steps.flatMap((step) => step.remaining ?? [])) {
      for (const { id, from } of (await this.enrollments.load([uci])).get(uci)?.spans ?? []) {
        if (!starts.includes(from)) await this.spanImport.withdraw(actor, uci, id);
      }
    }
  }
}

function stepOf(
  record: EnrollmentRecord,
  stored: Enrollment | undefined,
  context: FeedContext,
  today: CalendarDate,
): Step {
  const { details, spans } = planRecord(record, stored, context);
  const before = stored?.spans ?? [];
  const written = record.applies;
  const changed = Object.keys(details) as FeedResult['details'];
  const { lastName = null, firstName = null, birthDate = null, sex = 'U' } = stored ?? {};
  const member = changed.length > 0 ? { uci: record.uci, lastName, firstName, birthDate, sex, ...details } : null;
  const laid = spans
    .filter((span) => !before.some((old) => sameSpan(old, span)))
    .map((span) => ({ ...span, slidingFeePercent: `${formatPercent(span.slidingFeePercent)}%` }));
  // The receiving board reads the report, whoever sent the file.
  const coverage = differences(before, spans).map((period) => {
    const isForeign = period.before !== null && context.plans.get(period.before)?.board !== context.board;
    return isForeign ? { ...period, before: 'another plan' } : period;
  });
  const stillCovered =
    coverage.length === 0 &&
    record.coverages.some(({ action, to }) => {
      const goesOn = (span: SpanRow) => to !== null && (span.to === null || span.to > to);
      return (
        action === 'terminate' &&
        spans.some((span) => goesOn(span) && context.plans.get(span.plan)?.board === context.board)
      );
    });
  const starts = spans.map((span) => span.from);
  if (written && member) check(MEMBERS, member, today);
  for (const span of written ? laid : []) check(ELIGIBILITY, span, today);
  return {
    result: { written, isNew: !stored, details: changed, coverage, stillCovered },
    member,
    spans: laid,
    remaining: before.every((old) => starts.includes(old.from)) ? null : { uci: record.uci, starts },
  };
}

/** As in an import: the sender's numbering may have met ours, and a stranger would get this member's claims. */
function refuseAnotherPerson(uci: string, { written, details }: FeedResult): void {
  if (!written || !details.includes('firstName') || !details.includes('birthDate')) return;
  throw invalid(
    `Member ${uci} has another first name and birth date. If it is the same person, correct one at a time.`,
  );
}

function check<Row>(table: Table<Row>, fields: Fields<Row>, today: CalendarDate): void {
  const findings = new Findings(null);
  readFields(table, fields, findings, today);
  findings.refuseIfBad();
}

/** Each was checked under its lock, so a refusal here would leave half a record stored. */
function expectSaved(saved: Saved[]): void {
  if (saved.some(({ outcome }) => outcome === 'refused')) throw new Error('A checked enrollment record was refused');
}
