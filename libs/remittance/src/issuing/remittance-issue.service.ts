import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { adjustmentsOf } from '#claims';
import { type Catalog, CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { Clock, formatMoney, groupBy } from '#kernel';
import {
  BalanceService,
  boardsToRun,
  type Payment,
  PaymentService,
  type BoardRunOptions,
  forEachProvider,
  type Trouble,
  troubleOf,
} from '#payables';
import { type Rulebook, RuleSetService } from '#rules';
import { InterchangeWriter } from '#x12';
import type { Remittance } from '../remittance';
import { type RemittanceView, remittanceView } from '../remittance.service';
import { RemittanceStorageService } from '../remittance-storage.service';
import { addClaim } from './claim-segments';
import { RemittanceLineService } from './remittance-line.service';
import { LegendBuilder } from './legend';
import { addBalances, addHeader } from './payment-segments';

export interface WaitingRemittance {
  payment: number;
  board: string;
  upi: string;
  amount: string;
  /** The payment that needs its check number: this one, or an earlier one to the same provider. */
  waitsFor: number;
}

export interface IssueResult {
  issued: RemittanceView[];
  waiting: WaitingRemittance[];
  troubles: Trouble[];
}

interface Sources {
  catalog: Catalog;
  rulebook: Rulebook;
  signal: AbortSignal | undefined;
}

const CHUNK_CHARACTERS = 32 * 1024;

/** Makes and stores the 835 of each posted payment, once. */
@Injectable()
export class RemittanceIssueService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly ruleSets: RuleSetService,
    private readonly payments: PaymentService,
    private readonly balances: BalanceService,
    private readonly lines: RemittanceLineService,
    private readonly storage: RemittanceStorageService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  async issue(actor: Actor, options: BoardRunOptions = {}): Promise<IssueResult> {
    const unissued: Payment[] = [];
    for (const { board } of boardsToRun(actor, await this.catalogs.current(), options.board)) {
      for (const payment of await this.unissued(board)) unissued.push(payment);
    }
    const byProvider = groupBy(
      unissued.sort((a, b) => a.id - b.id),
      (payment) => payment.upi,
    );
    // Read after the payments, so that they know of every provider and rule set that those name.
    const sources = {
      catalog: await this.catalogs.current(),
      rulebook: await this.ruleSets.rulebook(),
      signal: options.signal,
    };
    const results = await forEachProvider([...byProvider.values()], 'Issuing 835s', options, (payments) =>
      this.issueInOrder(actor, payments, sources),
    );
    return {
      issued: results.flatMap((result) => result.issued).sort((a, b) => a.payment - b.payment),
      waiting: results.flatMap((result) => result.waiting),
      troubles: results.flatMap((result) => result.troubles),
    };
  }

  /** A provider's 835s from one board are issued in order, so those left are the ones after its newest. */
  private async unissued(board: string): Promise<Payment[]> {
    const sql = 'SELECT upi, max(payment_id) AS payment_id FROM remittances WHERE board = $1 GROUP BY upi';
    return this.payments.after(board, await this.database.query(sql, [board]));
  }

  private async issueInOrder(actor: Actor, payments: Payment[], sources: Sources): Promise<IssueResult> {
    const result: IssueResult = { issued: [], waiting: [], troubles: [] };
    for (const payment of payments) {
      const { id, board, upi } = payment;
      if (result.troubles.some((trouble) => trouble.board === board)) continue;
      const earlier = result.waiting.find((waiting) => waiting.board === board);
      if (earlier || payment.checkDate === null) {
        result.waiting.push({
          payment: id,
          board,
          upi,
          amount: formatMoney(payment.amount),
          waitsFor: earlier?.waitsFor ?? id,
        });
        continue;
      }
      try {
        const remittance = await this.database.transaction(() => this.issueOne(actor, payment, sources));
        if (remittance) result.issued.push(remittanceView(remittance, payment));
      } catch (error) {
        result.troubles.push(troubleOf(payment, error));
      }
    }
    return result;
  }

  /** Undefined when another run got there first. */
  private async issueOne(actor: Actor, payment: Payment, sources: Sources): Promise<Remittance | undefined> {
    const { id, board, upi } = payment;
    // One lock for all boards, since a denial and its split may be on different ones.
    await this.database.lock(`remittances of provider ${upi}`);
    if (await this.database.first('SELECT id FROM remittances WHERE payment_id = $1', [id])) return undefined;
    const version = sources.catalog.provider(upi).eraVersion;
    const date = this.clock.today();
    const writer = new InterchangeWriter({ version, sender: board, receiver: upi, controlNumber: id, date });
    const legend = new LegendBuilder();
    const { bytes, sha256 } = await this.storage.store(id, this.write(writer, payment, legend, sources));
    await this.audit.record(actor, { action: 'remittance.issue', subject: String(id), board });
    return this.database.one<Remittance>(
      `WITH issued AS (
         INSERT INTO remittances (payment_id, board, upi, version, issue_date, bytes, sha256, legend)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8) RETURNING *
       ), queued AS (INSERT INTO unwritten_remittances SELECT id FROM issued)
       SELECT * FROM issued`,
      [id, board, upi, version, date, bytes, sha256, legend.build()],
    );
  }

  private async *write(
    writer: InterchangeWriter,
    payment: Payment,
    legend: LegendBuilder,
    sources: Sources,
  ): AsyncGenerator<string> {
    const provider = sources.catalog.provider(payment.upi);
    const rendering = payment.payee.npi === provider.npi ? null : provider;
    addHeader(writer, payment, sources.catalog.board(payment.board));
    let net = 0;
    for await (const lines of this.lines.of({ paymentId: payment.id, version: writer.options.version })) {
      sources.signal?.throwIfAborted();
      for (const line of lines) {
        const ruleSet = sources.rulebook.version(line.claim.ruleSet);
        const adjustments = adjustmentsOf(line.claim, ruleSet);
        for (const adjustment of adjustments) legend.add(adjustment, line.claim, ruleSet);
        addClaim(writer, line, adjustments, rendering);
        net += line.mirrored ? -line.claim.net : line.claim.net;
      }
      if (writer.pending >= CHUNK_CHARACTERS) yield writer.take();
    }
    if (net !== payment.net) {
      const difference = `Its claims come to ${formatMoney(net)}, not ${formatMoney(payment.net)}`;
      throw new Error(`The 835 of payment ${payment.id} would not balance. ${difference}. Run verify.`);
    }
    addBalances(
      writer,
      payment,
      payment.balanceFrom === null ? [] : await this.balances.settlementsOf(payment.balanceFrom),
    );
    yield writer.end();
  }
}
