import { type CalendarDate, type Cents, plus } from '#kernel';
import type { InterchangeWriter } from '../writing/interchange-writer';
import { x12Amount, x12Date, x12Period, x12Text } from '../writing/segment-text';

export const CLAIM_ACKNOWLEDGMENT_GUIDE = '005010X214';

/** Category, status and entity, as in STC01: `['A7', '33', 'IL']`. */
export type ClaimStatus = readonly [category: string, status: string, entity?: string];

export interface AcknowledgedTotals {
  accepted: number;
  acceptedBilled: Cents;
  rejected: number;
  rejectedBilled: Cents;
}

export interface AcknowledgedBatch {
  board: { id: string; name: string };
  submitter: { id: string; name: string };
  /** BHT03 of the 837. */
  reference: string;
  /** Our own trace number for this answer. */
  trace: string;
  receivedOn: CalendarDate;
  totals: AcknowledgedTotals;
}

export interface AcknowledgedProvider {
  name: string;
  npi: string | null;
  upi: string | null;
  taxId: string | null;
}

export interface AcknowledgedSubmission {
  patientControlNumber: string;
  member: { id: string; lastName: string; firstName: string };
  billed: Cents;
  /** Null where no date could be read. */
  period: { from: CalendarDate; to: CalendarDate } | null;
  claimNumber: string | null;
  /** Empty when it was accepted. */
  rejections: readonly { status: ClaimStatus; message: string }[];
}

const ACCEPTED: ClaimStatus = ['A2', '20'];
const RECEIVED: ClaimStatus = ['A1', '19', 'PR'];

/** The 277CA for one 837 set, written into an open HN group. Give each provider, then its submissions. */
export class ClaimAcknowledgment {
  private readonly receiverLevel: number;
  private providerLevel = 0;
  private readonly today: string;

  constructor(
    private readonly writer: InterchangeWriter,
    private readonly batch: AcknowledgedBatch,
  ) {
    const { board, submitter, totals } = batch;
    this.today = x12Date(writer.options.date);
    writer.beginSet('277').add('BHT', '0085', '08', x12Text(batch.trace, 30), this.today, writer.time, 'TH');
    const sourceLevel = writer.addLevel(null, '20', true);
    writer.add('NM1', 'PR', '2', name(board.name), '', '', '', '', 'PI', identifier(board.id));
    writer.add('TRN', '1', batch.trace);
    writer.add('DTP', '050', 'D8', x12Date(batch.receivedOn)).add('DTP', '009', 'D8', this.today);
    this.receiverLevel = writer.addLevel(sourceLevel, '21', totals.accepted + totals.rejected > 0);
    writer.add('NM1', '41', '2', name(submitter.name), '', '', '', '', '46', identifier(submitter.id));
    writer.add('TRN', '2', x12Text(batch.reference, 50) || '0');
    writer.add('STC', RECEIVED, this.today, 'WQ', x12Amount(plus(totals.acceptedBilled, totals.rejectedBilled)));
    this.addTotals(totals, '90', 'AA');
  }

  addProvider({ name: providerName, npi, upi, taxId }: AcknowledgedProvider, totals: AcknowledgedTotals): void {
    const { writer } = this;
    this.providerLevel = writer.addLevel(this.receiverLevel, '19', true);
    const [kind, id] = npi ? ['XX', npi] : taxId ? ['FI', taxId] : ['SV', upi ?? ''];
    writer.add('NM1', '85', '2', name(providerName), '', '', '', '', kind, identifier(id));
    writer.add('TRN', '1', `${this.batch.trace}-${this.providerLevel}`);
    writer.add('STC', RECEIVED, '', 'WQ', x12Amount(plus(totals.acceptedBilled, totals.rejectedBilled)));
    if (x12Text(upi)) writer.add('REF', '1G', x12Text(upi, 50));
    this.addTotals(totals, 'QA', 'QC');
  }

  addSubmission({
    member,
    billed,
    period,
    claimNumber,
    rejections,
    patientControlNumber,
  }: AcknowledgedSubmission): void {
    const { writer } = this;
    writer.addLevel(this.providerLevel, 'PT');
    const firstName = x12Text(member.firstName, 35);
    writer.add('NM1', 'QC', '1', name(member.lastName), firstName, '', '', '', 'MI', identifier(member.id));
    writer.add('TRN', '2', x12Text(patientControlNumber, 50) || '0');
    if (rejections.length === 0) writer.add('STC', ACCEPTED, this.today, 'WQ', x12Amount(billed));
    for (const { status, message } of rejections) {
      writer.add('STC', status, this.today, 'U', x12Amount(billed), '', '', '', '', '', '', '', x12Text(message, 264));
    }
    if (claimNumber) writer.add('REF', '1K', claimNumber);
    // The guide requires a date even when the submission was rejected for having none.
    const { from, to } = period ?? { from: this.batch.receivedOn, to: this.batch.receivedOn };
    writer.add('DTP', '472', ...x12Period(from, to));
  }

  private addTotals(totals: AcknowledgedTotals, acceptedCount: string, rejectedCount: string): void {
    if (totals.accepted > 0) this.writer.add('QTY', acceptedCount, totals.accepted);
    if (totals.rejected > 0) this.writer.add('QTY', rejectedCount, totals.rejected);
    if (totals.accepted > 0) this.writer.add('AMT', 'YU', x12Amount(totals.acceptedBilled));
    if (totals.rejected > 0) this.writer.add('AMT', 'YY', x12Amount(totals.rejectedBilled));
  }
}

function name(sent: string): string {
  return x12Text(sent, 60) || 'UNKNOWN';
}

function identifier(sent: string): string {
  return (x12Text(sent, 80) || 'UNKNOWN').padStart(2, '0');
}
