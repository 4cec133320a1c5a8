import { Injectable } from '@nestjs/common';
import { type Account, OverpaymentService, PostingService } from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { indexBy, unique } from '#kernel';
import { BalanceService, owedOf } from './balance.service';
import type { Payee } from './entities/payment.entity';
import { sourcesOfDebt } from './offsets';
import { isSamePayee, payeeOf } from './payment';
import { PaymentService } from './payment.service';

const nameOf = ({ name, vendor }: Payee) => (vendor === null ? name : `${name} (vendor ${vendor})`);

/** A balance is kept for a provider, so after a change of vendor the new one would pay back what the old one had. */
@Injectable()
export class PayeeChangeService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly payments: PaymentService,
    private readonly balances: BalanceService,
    private readonly postings: PostingService,
    private readonly overpayments: OverpaymentService,
  ) {}

  /** For the board's next register, by provider. It applies no scope. */
  async warnings(board: string): Promise<Map<string, string>> {
    const paid = await this.database.query<Pick<Payee, 'vendor' | 'taxId'> & { upi: string }>(
      `SELECT DISTINCT upi, payee ->> 'vendor' AS vendor, payee ->> 'taxId' AS tax_id
       FROM payments WHERE board = $1 AND void_date IS NULL`,
      [board],
    );
    const catalog = await this.catalogs.current();
    const payeeNow = (upi: string) => payeeOf(catalog.provider(upi));
    const warnings = new Map<string, string>();
    for (const upi of unique(paid.filter((each) => !isSamePayee(each, payeeNow(each.upi))).map((each) => each.upi))) {
      const others = (await this.debtors({ board, upi })).filter((debtor) => !isSamePayee(debtor, payeeNow(upi)));
      if (others.length === 0) continue;
      const debt = `Provider ${upi} owes board ${board} money that was paid to ${unique(others.map(nameOf)).join(' and ')}`;
      warnings.set(
        upi,
        `${debt}. It comes out of the payments to ${nameOf(payeeNow(upi))}, unless it is refunded first.`,
      );
    }
    return warnings;
  }

  /** Who was paid for the claims whose reversals are not yet made good. */
  private async debtors(account: Account): Promise<Payee[]> {
    const balance = await this.balances.of(account);
    const overpaid = await this.overpayments.unregistered(account);
    const due = overpaid.reduce((total, { amount }) => total + amount, balance?.forwarded ?? 0);
    if (!balance || due <= balance.settled) return [];
    const payments = await this.payments.ofAccount(account);
    if (owedOf(balance) > 0) {
      const sources = sourcesOfDebt(payments, await this.balances.standingsOf(account));
      overpaid.push(...(await this.overpayments.inPostings(account, await this.postings.idsInPayments(sources))));
    }
    const byId = indexBy(payments, ({ id }): number | null => id);
    return overpaid.flatMap(({ paidIn }) => byId.get(paidIn)?.payee ?? []);
  }
}
