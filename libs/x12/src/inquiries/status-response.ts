import { type CalendarDate, type Cents, NO_CENTS, NO_UNITS } from '#kernel';
import type { ClaimStatus } from '../acknowledgments/claim-acknowledgment';
import type { DateRange } from '../reading/segment';
import type { InterchangeWriter } from '../writing/interchange-writer';
import { x12Amount, x12Date, x12Period, x12Text, x12Units } from '../writing/segment-text';
import { beginResponse, type Party, type ResponseHeader, writeParty } from './parties';
import type { ClaimQuestion, StatusInquiry, StatusLine } from './status-inquiry';

export const STATUS_GUIDE = '005010X212';

/** Where one claim stands, or why none was found. */
export interface StatusReport {
  status: ClaimStatus;
  /** A second status, which gives the cause of the first. */
  cause?: ClaimStatus;
  claimNumber?: string;
  patientControlNumber: string | null;
  billType?: string | null;
  period: DateRange | null;
  billed: Cents | null;
  paid?: Cents;
  finalizedOn?: CalendarDate | null;
  check?: { number: string; date: CalendarDate };
  /** Only where the question named lines. */
  line?: StatusLine;
}

export const CLAIM_NOT_FOUND: ClaimStatus = ['D0', '35'];

/** An answer that says nothing but what was asked. */
export function unanswered(question: ClaimQuestion, status: ClaimStatus, cause?: ClaimStatus): StatusReport {
  const { patientControlNumber, period, billed } = question;
  return { status, cause, patientControlNumber, period, billed };
}

/** One 277 set, written into an open HN group. Give each provider, then its inquiries. */
export class StatusResponse {
  private readonly sourceLevel: number;
  private receiver: { name: string; level: number } | undefined;
  private providerLevel = 0;

  constructor(
    private readonly writer: InterchangeWriter,
    header: ResponseHeader,
  ) {
    this.sourceLevel = beginResponse(writer, '277', header, {
      structure: '0010',
      purpose: '08',
      type: 'DG',
      source: 'PR',
    });
  }

  addProvider(receiver: Party, provider: Party): void {
    const name = JSON.stringify(receiver);
    if (this.receiver?.name !== name) {
      this.receiver = { name, level: this.writer.addLevel(this.sourceLevel, '21', true) };
      writeParty(this.writer, receiver);
    }
    this.providerLevel = this.writer.addLevel(this.receiver.level, '19', true);
    writeParty(this.writer, provider);
  }

  /** A question that fits several claims gets a loop for each, all with its trace number. */
  add(
    { member, questions, dependents }: StatusInquiry,
    reportsOf: (question: ClaimQuestion, index: number) => StatusReport[],
  ): void {
    const level = this.writer.addLevel(this.providerLevel, '22', dependents.length > 0);
    writeParty(this.writer, member);
    questions.forEach((question, index) => {
      for (const report of reportsOf(question, index)) this.addClaim(question, report);
    });
    // Every client is a subscriber here, so a dependent has no claims.
    for (const dependent of dependents) {
      this.writer.addLevel(level, '23');
      writeParty(this.writer, dependent.person);
      for (const question of dependent.questions) this.addClaim(question, unanswered(question, CLAIM_NOT_FOUND));
    }
  }

  private addClaim(question: ClaimQuestion, report: StatusReport): void {
    const { writer } = this;
    const { status, cause, billed, paid, finalizedOn, check, line } = report;
    const today = x12Date(writer.options.date);
    const amounts = [billed === null ? null : x12Amount(billed), paid === undefined ? null : x12Amount(paid)];
    const payment = [finalizedOn && x12Date(finalizedOn), '', check && x12Date(check.date), x12Text(check?.number, 16)];
    writer.add('TRN', '2', x12Text(question.trace, 50) || '0');
    writer.add('STC', status, today, '', ...amounts, ...payment, cause);
    this.addReference('1K', report.claimNumber);
    this.addReference('BLT', report.billType);
    this.addReference('EJ', report.patientControlNumber);
    this.addReference('D9', question.clearinghouseNumber);
    this.addPeriod(report.period);
    if (!line) return;
    const units = x12Units(line.units ?? NO_UNITS);
    writer.add(
      'SVC',
      line.procedure,
      x12Amount(line.billed),
      x12Amount(paid ?? NO_CENTS),
      line.revenueCode,
      '',
      '',
      units,
    );
    writer.add('STC', status, today);
    this.addReference('FJ', line.lineControlNumber);
    // The guide requires a date even for a line that was asked about with none.
    this.addPeriod(line.period ?? { from: writer.options.date, to: writer.options.date });
  }

  private addReference(kind: string, value: string | null | undefined): void {
    if (x12Text(value)) this.writer.add('REF', kind, x12Text(value, 50));
  }

  private addPeriod(period: DateRange | null): void {
    if (period) this.writer.add('DTP', '472', ...x12Period(period.from, period.to));
  }
}
