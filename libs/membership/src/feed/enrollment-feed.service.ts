import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService } from '#database';
import { type CalendarDate, Clock, groupBy, invalid, Refusal, required, unique } from '#kernel';
import { Findings, readFields, type Table } from '#tabular';
import type { EnrollmentRecord, PersonalDetails } from '#x12';
import { EnrollmentWritingService, type Fields, type Saved } from '../enrollment-writing.service';
import { type Enrollment, EnrollmentService } from '../enrollment.service';
import { type MemberRow, MEMBERS } from '../entities/member.entity';
import { ELIGIBILITY, feeFieldsOf, type SpanRow } from '../entities/span.entity';
import { ENROLLING_LOCK, IDENTIFYING, MemberImportService } from '../imports/member-import.service';
import { SpanImportService } from '../imports/span-import.service';
import { MemberMatchService } from '../member-match.service';
import { type Newcomer, SecondUciService } from '../second-uci.service';
import { RecordOrderService, type RecordPlace, refuseOvertaken } from './record-order.service';
import { changedDetails, type FeedContext, planRecord } from './record-plan';
import { type CoverageDifference, differences, sameSpan } from './timeline';

export interface FeedRecord extends EnrollmentRecord {
  place: RecordPlace;
}

/** How a record differs from what was stored, and whether that was written or only compared. */
export interface FeedResult {
  /** The kept member's, where the record came under an alias. */
  uci: string;
  written: boolean;
  isNew: boolean;
  details: (keyof PersonalDetails)[];
  coverage: CoverageDifference[];
  /** It is a termination that ended nothing, and a plan of the receiving board covers the member after its date. */
  stillCovered: boolean;
  /** Warnings that another member may be this person. */
  secondUcis: string[];
}

interface Step {
  result: FeedResult;
  member: Fields<MemberRow> | null;
  /** The spans to lay. */
  spans: Fields<SpanRow>[];
  /** What it tells of who the member is that was not known. */
  news: Newcomer[];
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
    private readonly memberImport: MemberImportService,
    private readonly spanImport: SpanImportService,
    private readonly order: RecordOrderService,
    private readonly secondUcis: SecondUciService,
  ) {}

  /** One answer for each, in order. Their UCIs are in the stored form. */
  take(actor: Actor, board: string, records: readonly FeedRecord[]): Promise<(FeedResult | Refusal)[]> {
    return this.database.transaction(async () => {
      await this.database.lock(ENROLLING_LOCK);
      const sent = unique(records.map((record) => record.uci));
      const kept = await this.memberMatch.visible(actor, sent, { lock: true });
      const byMember = groupBy(records, ({ uci }) => kept.get(uci) ?? uci);
      const context = { actor, board, plans: await this.enrollments.plans() };
      const results = new Map<FeedRecord, FeedResult | Refusal>();
      // A member's later record must see what the earlier one did, so each round takes one of each member's.
      for (let round = 0; results.size < records.length; round++) {
        const due = [...byMember.values()].flatMap((own) => own[round] ?? []);
        const steps = await this.plan(due, context);
        const written = steps.filter(isWritten);
        await this.write(actor, written);
        await this.order.noteApplied(
          due.flatMap(({ uci, place }, at) => (isWritten(steps[at]) ? { uci, ...place } : [])),
        );
        await this.warnOfSecondUcis(actor.board ?? board, written);
        steps.forEach((step, at) =>
          results.set(required(due[at], 'a record'), step instanceof Refusal ? step : step.result),
        );
      }
      return records.map((record) => required(results.get(record), 'a result'));
    });
  }

  /** The clients whom the board's plans cover on that day, and who are not listed under any of their UCIs. */
  async leftOut(board: string, date: CalendarDate, listed: ReadonlySet<string>): Promise<string[]> {
    const rows = await this.database.query<{ uci: string; ucis: string[] }>(
      `SELECT uci, ucis FROM span_rows JOIN member_rows USING (uci)
       WHERE board = $1 AND in_force AND NOT pseudo AND daterange(from_date, to_date, '[]') @> $2::date ORDER BY uci`,
      [board, date],
    );
    return rows.filter(({ ucis }) => !ucis.some((uci) => listed.has(uci))).map((row) => row.uci);
  }

  private async plan(records: FeedRecord[], context: FeedContext): Promise<(Step | Refusal)[]> {
    const members = await this.enrollments.load(records.map((record) => record.uci));
    const ucis = [...members.keys()];
    const visible = await this.memberMatch.visible(context.actor, ucis);
    const assigned = await this.memberMatch.assigned(ucis);
    const lastApplied = await this.order.lastApplied(ucis);
    const dropped = await this.memberImport.store.find(ucis.filter((uci) => members.get(uci)?.uci !== uci));
    return records.map((sent) => {
      const member = members.get(sent.uci);
      // Under an alias, what the dropped member's details already said is no change to the kept member's.
      const alias = dropped.get(sent.uci);
      const record = member && alias ? { ...sent, uci: member.uci, person: changedDetails(sent.person, alias) } : sent;
      try {
        if (member && !visible.has(sent.uci)) throw invalid(`There is no member ${sent.uci} of your board.`);
        if (member && record.applies) refuseOvertaken(record.place, member, lastApplied);
        const step = stepOf(record, member, context, this.clock.today());
        if (assigned.has(record.uci)) refuseAnotherPerson(record.uci, step.result);
        return step;
      } catch (error) {
        if (error instanceof Refusal) return error;
        throw error;
      }
    });
  }

  /** The receiving board reads the report, so it names only that board's members even when the state sent the file. */
  private async warnOfSecondUcis(board: string, steps: Step[]): Promise<void> {
    const newcomers = steps.flatMap(({ news, result }) => news.map((each) => ({ ...each, result })));
    for (const [{ result }, message] of await this.secondUcis.warnings({ board, upi: null }, newcomers)) {
      result.secondUcis = unique([...result.secondUcis, message]);
    }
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

function isWritten(step: Step | Refusal | undefined): step is Step {
  return step !== undefined && !(step instanceof Refusal) && step.result.written;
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
    .map((span) => ({ ...span, ...feeFieldsOf(span) }));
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
  const { uci } = record;
  const newIds = laid.filter(({ medicaidId }) => medicaidId && !before.some((old) => old.medicaidId === medicaidId));
  return {
    result: { uci, written, isNew: !stored, details: changed, coverage, stillCovered, secondUcis: [] },
    news: [...(changed.some((key) => IDENTIFYING.includes(key)) ? [{ uci }] : []), ...newIds],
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
