import { Injectable } from '@nestjs/common';
import { PostingService, splitFrom, splitNumber } from '#claims';
import { DatabaseService } from '#database';
import { indexBy, unique } from '#kernel';
import { EnrollmentService } from '#membership';
import type { X12Version } from '#x12';
import { MIRRORED_DENIALS } from '../entities/mirrored-denial.entity';
import { REMITTED_CORRECTIONS, type ReportedCorrections } from '../entities/remitted-correction.entity';
import { correctionsOf, type RemittanceLine, REMITTED_COLUMNS, type RemittedClaim } from './remittance-line';

/** Few enough that a batch is garbage before the collector has to move it. */
const ROWS_IN_A_BATCH = 500;

/** The 835 being written. */
interface RemittanceInHand {
  paymentId: number;
  version: X12Version;
}

/** A claim that this 835 or an earlier one reports. */
type AlreadyRemitted = RemittedClaim & {
  paymentId: number;
  reportedIn: X12Version;
  corrections: ReportedCorrections | null;
};

/** Turns a payment's ledger rows into the CLPs of its 835, and records what later 835s must know of them. */
@Injectable()
export class RemittanceLineService {
  constructor(
    private readonly database: DatabaseService,
    private readonly postings: PostingService,
    private readonly enrollments: EnrollmentService,
  ) {}

  /** Joins the open transaction, which must hold the provider's remittance lock. */
  async *of(issue: RemittanceInHand): AsyncGenerator<RemittanceLine[]> {
    const postingIds = (await this.postings.ofPayment(issue.paymentId)).map((posting) => posting.id);
    // OFFSET keeps the planner from walking the whole ledger in key order to save the sort.
    const sql = `SELECT * FROM (SELECT ${REMITTED_COLUMNS.sql} FROM claim_rows WHERE posting_id = ANY($1) OFFSET 0) posted
      ORDER BY claim_number, reversal`;
    for await (const rows of this.database.stream<RemittedClaim>(sql, [postingIds], ROWS_IN_A_BATCH)) {
      const corrections = await this.recordCorrections(rows.filter((row) => !row.reversal));
      const lines = arrange(rows, corrections, await this.reported(rows.flatMap(relativesOf), issue), issue);
      const denials = lines.filter(({ claim, mirrored }) => mirrored && claim.status === 'denied');
      const mirrors = denials.map(({ claim }) => ({ claimNumber: claim.claimNumber, paymentId: issue.paymentId }));
      await this.database.copy(MIRRORED_DENIALS, mirrors);
      yield lines;
    }
  }

  private async recordCorrections(claims: RemittedClaim[]): Promise<Map<string, ReportedCorrections>> {
    const members = await this.enrollments.names(unique(claims.map((claim) => claim.uci)));
    const found = new Map<string, ReportedCorrections>();
    for (const claim of claims) {
      const corrections = correctionsOf(claim, members.get(claim.uci));
      if (corrections) found.set(claim.claimNumber, corrections);
    }
    const rows = [...found].map(([claimNumber, corrections]) => ({ claimNumber, corrections }));
    await this.database.copy(REMITTED_CORRECTIONS, rows);
    return found;
  }

  private async reported(
    claimNumbers: string[],
    { paymentId, version }: RemittanceInHand,
  ): Promise<Map<string, AlreadyRemitted>> {
    if (claimNumbers.length === 0) return new Map();
    const rows = await this.database.query<AlreadyRemitted>(
      `SELECT ${REMITTED_COLUMNS.sql}, payment_id, coalesce(version, $3) AS reported_in, corrections
       FROM (SELECT * FROM claim_rows WHERE claim_number = ANY($1) AND NOT reversal OFFSET 0) relatives
         LEFT JOIN remittances USING (payment_id) LEFT JOIN remitted_corrections USING (claim_number)
       WHERE payment_id = $2 OR remittances.id IS NOT NULL`,
      [claimNumbers, paymentId, version],
    );
    return indexBy(rows, (row) => row.claimNumber);
  }
}

/** The claims whose being reported bears on how this row is. */
function relativesOf({ claimNumber, reversal, status, hasSplit }: RemittedClaim): string[] {
  if (reversal) return [claimNumber];
  const replaced = splitFrom(claimNumber);
  return [...(replaced ? [replaced] : []), ...(status === 'denied' && hasSplit ? [splitNumber(claimNumber)] : [])];
}

function mirrorOf(claim: AlreadyRemitted): RemittanceLine {
  return { claim, mirrored: true, corrections: claim.corrections, reportedIn: claim.reportedIn };
}

/**
 * A denial is mirrored just before its split. A split that moved to another board may be reported first, while the
 * denial's 835 waits for the auditor. The mirror then follows the denial, so that neither board waits on the other.
 */
function arrange(
  rows: RemittedClaim[],
  corrections: Map<string, ReportedCorrections>,
  reported: Map<string, AlreadyRemitted>,
  issue: RemittanceInHand,
): RemittanceLine[] {
  const lines: RemittanceLine[] = [];
  for (const claim of rows) {
    const { claimNumber } = claim;
    if (claim.reversal) {
      const original = reported.get(claimNumber);
      if (!original) throw new Error(`The reversal of claim ${claimNumber} would come before its payment.`);
      lines.push(mirrorOf(original));
      continue;
    }
    const replaced = reported.get(splitFrom(claimNumber) ?? '');
    if (replaced?.status === 'denied') lines.push(mirrorOf(replaced));
    const line = {
      claim,
      mirrored: false,
      corrections: corrections.get(claimNumber) ?? null,
      reportedIn: issue.version,
    };
    lines.push(line);
    const split = claim.status === 'denied' ? reported.get(splitNumber(claimNumber)) : undefined;
    if (split && split.paymentId !== issue.paymentId) lines.push({ ...line, mirrored: true });
  }
  return lines;
}
