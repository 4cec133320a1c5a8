import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService } from '#database';
import { Clock, required } from '#kernel';
import { ImportRun, type ImportCounts } from '#reference';
import { type FieldValue, Findings, readFields, type Table, type TableRow } from '#tabular';
import { type MemberRow, MEMBERS } from './entities/member.entity';
import { ELIGIBILITY, type SpanRow } from './entities/span.entity';
import { ENROLLING_LOCK, MemberImportService } from './imports/member-import.service';
import { SpanImportService } from './imports/span-import.service';

/** A row as JSON would hold it: `slidingFeePercent` is `'25'`. A member's field that is left out keeps its stored value. */
export type Fields<Row> = { [Key in keyof Row]?: FieldValue };

export type Saved = { outcome: keyof ImportCounts; uci: string } | { outcome: 'refused'; reason: string };

/** Writes members and spans for feeds in which each record stands alone: a bad one is refused, and the rest are stored. */
@Injectable()
export class EnrollmentWritingService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly memberImport: MemberImportService,
    private readonly spanImport: SpanImportService,
  ) {}

  /** One answer for each, in order. It takes the lock on enrolling, so call it before locking any member. */
  saveMembers(actor: Actor, members: readonly Fields<MemberRow>[]): Promise<Saved[]> {
    return this.database.transaction(async () => {
      await this.database.lock(ENROLLING_LOCK);
      const run = new RecordByRecord(actor);
      const rows = run.read(MEMBERS, members, this.clock.today());
      return run.answers(rows, (await this.memberImport.save(rows, run)).uciOf);
    });
  }

  /** One answer for each, in order. They are laid over the stored spans as the rows of a file are. */
  saveSpans(actor: Actor, spans: readonly Fields<SpanRow>[]): Promise<Saved[]> {
    return this.database.transaction(async () => {
      const run = new RecordByRecord(actor);
      const rows = run.read(ELIGIBILITY, spans, this.clock.today());
      await this.spanImport.save(rows, run);
      return run.answers(rows, (span) => span.uci);
    });
  }
}

/** Remembers what became of each record. Their row numbers are their places in the list. */
class RecordByRecord extends ImportRun {
  private readonly outcomes: (keyof ImportCounts)[] = [];
  private readonly reasons: string[][] = [];

  constructor(actor: Actor) {
    super(actor, new Findings('the batch'));
  }

  override count(row: number, outcome: keyof ImportCounts): void {
    this.outcomes[row] = outcome;
  }

  override problem(row: number, column: string | null, message: string): false {
    this.reasons[row]?.push(column === null ? message : `${column}: ${message}`);
    return false;
  }

  read<Row>(table: Table<Row>, records: readonly Fields<Row>[], today: string): TableRow<Row>[] {
    return records.flatMap((fields, at) => {
      const findings = new Findings(null);
      const row = readFields(table, fields, findings, today, at);
      this.reasons[at] = [];
      for (const { column, message } of findings.problems) this.problem(at, column, message);
      return row ?? [];
    });
  }

  answers<Row>(rows: TableRow<Row>[], uciOf: (row: Row) => string | undefined): Saved[] {
    const ucis = new Map(rows.map((row) => [row.number, uciOf(row.values)]));
    return this.reasons.map((reasons, at) => {
      const uci = ucis.get(at);
      if (reasons.length === 0 && uci) return { outcome: required(this.outcomes[at], 'an outcome'), uci };
      return { outcome: 'refused', reason: reasons.join(' ') || 'It repeats a record that was refused.' };
    });
  }
}
