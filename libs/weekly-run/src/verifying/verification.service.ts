import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { FundVerificationService, PostingService } from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { groupBy, indexBy } from '#kernel';
import {
  AdvanceService,
  type AdvanceStanding,
  BalanceService,
  type BoardRunOptions,
  boardsToRun,
  isVoid,
  type PaymentChangeEntity,
  type PaymentEntity,
  PaymentService,
  type SettlementEntity,
} from '#payables';
import { type RemittanceEntity, RemittanceVerificationService } from '#remittance';
import { CLAIM_CHECKS, type ClaimCheck } from './claim-checks';
import { type LedgerFinding, LedgerFindings, type NoteFinding } from './findings';
import {
  checkAdvance,
  checkAdvanceParts,
  checkBalance,
  checkChanges,
  checkPayment,
  checkPosting,
  checkSettlements,
  type PostedRows,
} from './payment-checks';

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
  hasFunds: boolean;
}

/** One provider's dealings with one board, as far as they have been checked. */
interface AccountSoFar {
  board: string;
  upi: string;
  settlements: SettlementEntity[];
  advances: AdvanceStanding[];
  /** Those that are not void. */
  payments: PaymentEntity[];
  lastIsIssued: boolean;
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
    private readonly advances: AdvanceService,
    private readonly funds: FundVerificationService,
    private readonly remittanceVerification: RemittanceVerificationService,
  ) {}

  /** For a later library that keeps records of its own about claims. */
  addClaimChecks(checks: readonly ClaimCheck[]): void {
    this.claimChecks.push(...checks);
  }

  async verify(actor: Actor, options: BoardRunOptions = {}): Promise<Verification> {
    const catalog = await this.catalogs.current();
    boardsToRun(actor, catalog, options.board);
    const findings = new LedgerFindings();
    const context = {
      ...options,
      board: options.board ?? actor.board,
      findings,
      hasFunds: catalog.budget.funds.size > 0,
    };
    return this.database.snapshot(async () => {
      // Each cursor here is read to its end, so the plan that finishes first is the one to have.
      await this.database.execute('SET LOCAL cursor_tuple_fraction = 1');
      const claims = await this.verifyClaims(context);
      for await (const { board, subject, message } of this.funds.findings(context.board))
        findings.about(board, subject)('funds', message);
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
    hasFunds,
    progress,
    signal,
  }: VerificationContext): Promise<{ payments: number; remittances: number }> {
    const counts = { payments: 0, remittances: 0 };
    let account: AccountSoFar | undefined;
    const close = (done: AccountSoFar) => {
      checkSettlements(done.settlements, done.payments, ({ id }) => findings.about(done.board, `settlement ${id}`));
      for (const each of done.advances) checkAdvance(each, findings.about(done.board, `advance ${each.advance.id}`));
    };
    for await (const payments of this.payments.everyPayment(board)) {
      const ids = payments.map((payment) => payment.id);
      const remittances = indexBy(await this.remittanceVerification.issuedFor(ids), (each) => each.paymentId);
      const changes = groupBy(await this.payments.changesOf(ids), (each) => each.paymentId);
      for (const payment of payments) {
        signal?.throwIfAborted();
        if (account?.board !== payment.board || account.upi !== payment.upi) {
          if (account) close(account);
          account = await this.accountOf(payment);
        }
        const note = findings.about(payment.board, `payment ${payment.id}`);
        await this.verifyPayment(payment, changes.get(payment.id) ?? [], remittances.get(payment.id), account, note);
        if (hasFunds && !isVoid(payment)) await this.verifyFundTotals(payment, note);
        counts.payments += 1;
        progress?.(counts.payments, undefined, 'Checking payments');
      }
      counts.remittances += remittances.size;
    }
    if (account) close(account);
    return counts;
  }

  private async verifyFundTotals({ id, netByFund }: PaymentEntity, note: NoteFinding): Promise<void> {
    const drawn = await this.postings.netByFund(await this.postings.ofPayment(id));
    if (!isDeepStrictEqual(netByFund, drawn)) note('funds', 'Its totals by fund differ from the ledger.');
  }

  private async accountOf({ board, upi }: PaymentEntity): Promise<AccountSoFar> {
    const settlements = (await this.balances.entries(board, upi)).get(upi) ?? [];
    const advances = await this.advances.standingsOf({ board, upi });
    return { board, upi, settlements, advances, payments: [], lastIsIssued: true };
  }

  private async verifyPayment(
    payment: PaymentEntity,
    changes: PaymentChangeEntity[],
    remittance: RemittanceEntity | undefined,
    account: AccountSoFar,
    note: NoteFinding,
  ): Promise<void> {
    const postings = await this.postings.ofPayment(payment.id);
    checkChanges(payment, changes, note);
    if (isVoid(payment)) {
      if (postings.length > 0 || remittance) note('payment', 'It is void, but still has claims or an 835.');
      return;
    }
    const previous = account.payments.at(-1);
    checkPayment(payment, postings, note);
    checkBalance(payment, previous, account.settlements, note);
    checkAdvanceParts(payment, account.advances, note);
    if (remittance) {
      const records = { payment, postings, previous, changes };
      await this.remittanceVerification.verify(remittance, records, (message) => note('remittance', message));
      if (!account.lastIsIssued) note('remittance', 'It has an 835, but the payment before it has none.');
    }
    account.payments.push(payment);
    account.lastIsIssued = remittance !== undefined;
  }
}
