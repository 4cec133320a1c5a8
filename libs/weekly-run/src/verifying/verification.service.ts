import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { PostingService } from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { groupBy, indexBy, sum } from '#kernel';
import {
  BalanceService,
  type BoardRunOptions,
  boardsToRun,
  type PaymentEntity,
  PaymentService,
  type SettlementEntity,
} from '#payables';
import { RemittanceVerificationService } from '#remittance';
import { CLAIM_CHECKS, type ClaimCheck } from './claim-checks';
import { type LedgerFinding, LedgerFindings } from './findings';
import { checkBalance, checkPayment, checkPosting, type PostedRows } from './payment-checks';

export interface Verification {
  ok: boolean;
  /** What was checked. `claims` counts reversals too. */
  claims: number;
  payments: number;
  remittances: number;
  findingCount: number;
  /** The first thousand. */
  findings: LedgerFinding[];
}

interface VerificationContext extends Omit<BoardRunOptions, 'board'> {
  board: string | null;
  findings: LedgerFindings;
}

/** Audits the stored ledger as it stood at one moment. It trusts no constraint and no stored total. */
@Injectable()
export class VerificationService {
  private readonly claimChecks = [...CLAIM_CHECKS];

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly postings: PostingService,
    private readonly payments: PaymentService,
    private readonly balances: BalanceService,
    private readonly remittanceVerification: RemittanceVerificationService,
  ) {}

  /** For a later library that keeps records of its own about claims. */
  addClaimChecks(checks: readonly ClaimCheck[]): void {
    this.claimChecks.push(...checks);
  }

  async verify(actor: Actor, options: BoardRunOptions = {}): Promise<Verification> {
    boardsToRun(actor, await this.catalogs.current(), options.board);
    const findings = new LedgerFindings();
    const context = { ...options, board: options.board ?? actor.board, findings };
    return this.database.snapshot(async () => {
      // Each cursor here is read to its end, so the plan that finishes first is the one to have.
      await this.database.execute('SET LOCAL cursor_tuple_fraction = 1');
      const claims = await this.verifyClaims(context);
      await this.verifyPostings(context);
      const counts = await this.verifyPayments(context);
      return { ok: findings.count === 0, claims, ...counts, findingCount: findings.count, findings: findings.listed };
    });
  }

  private async verifyClaims({ board, findings, progress, signal }: VerificationContext): Promise<number> {
    for (const [index, { check, message, sql }] of this.claimChecks.entries()) {
      signal?.throwIfAborted();
      progress?.(index, this.claimChecks.length, 'Checking claims');
      for await (const rows of this.database.stream<{ claimNumber: string; board: string }>(sql, [board])) {
        for (const row of rows) findings.about(row.board, `claim ${row.claimNumber}`)(check, message);
      }
    }
    const sql = 'SELECT count(*) FROM claim_rows WHERE $1::text IS NULL OR board = $1';
    return (await this.database.one<{ count: number }>(sql, [board])).count;
  }

  private async verifyPostings({ board, findings, signal }: VerificationContext): Promise<void> {
    for await (const postings of this.postings.stream(board)) {
      signal?.throwIfAborted();
      const rows = await this.database.query<PostedRows>(
        `SELECT posting_id, board, upi, ledger_reference, count(*) FILTER (WHERE NOT reversal) AS claims,
           count(*) FILTER (WHERE reversal) AS reversals, sum(net) AS net
         FROM claim_rows WHERE posting_id = ANY($1) GROUP BY posting_id, board, upi, ledger_reference`,
        [postings.map((posting) => posting.id)],
      );
      const rowsByPosting = groupBy(rows, (row) => row.postingId);
      const payments = await this.payments.byIds(postings.flatMap((posting) => posting.paymentId ?? []));
      const paymentsById = indexBy(payments, (payment): number | null => payment.id);
      for (const posting of postings) {
        const note = findings.about(posting.board, `posting ${posting.id}`);
        checkPosting(posting, rowsByPosting.get(posting.id) ?? [], paymentsById.get(posting.paymentId), note);
      }
    }
  }

  private async verifyPayments({
    board,
    findings,
    progress,
    signal,
  }: VerificationContext): Promise<{ payments: number; remittances: number }> {
    const counts = { payments: 0, remittances: 0 };
    let last: { payment: PaymentEntity; settlements: SettlementEntity[]; issued: boolean } | undefined;
    for await (const payments of this.payments.everyPayment(board)) {
      const issued = await this.remittanceVerification.issuedFor(payments.map((payment) => payment.id));
      const remittances = indexBy(issued, (remittance) => remittance.paymentId);
      for (const payment of payments) {
        signal?.throwIfAborted();
        const note = findings.about(payment.board, `payment ${payment.id}`);
        const before = last?.payment.board === payment.board && last.payment.upi === payment.upi ? last : undefined;
        const postings = await this.postings.ofPayment(payment.id);
        const records = { payment, postings, previous: before?.payment, settlements: before?.settlements ?? [] };
        checkPayment(payment, postings, note);
        checkBalance(payment, records.previous, records.settlements, note);

        const settlements = await this.balances.settlementsOf(payment.id);
        if (sum(settlements.map(({ amount }) => amount)) > payment.forwarded) {
          note('balance', 'More was refunded or written off than it forwarded.');
        }
        const remittance = remittances.get(payment.id);
        if (remittance)
          await this.remittanceVerification.verify(remittance, records, (message) => note('remittance', message));
        if (remittance && before?.issued === false)
          note('remittance', 'It has an 835, but the payment before it has none.');
        last = { payment, settlements, issued: remittance !== undefined };
        progress?.(++counts.payments, undefined, 'Checking payments');
      }
      counts.remittances += issued.length;
    }
    return counts;
  }
}
