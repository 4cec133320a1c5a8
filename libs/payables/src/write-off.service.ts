import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type Account, OverpaymentService } from '#claims';
import { type Cents, formatDollars, least, leftOf, minus, negate, NO_CENTS, plus, sum } from '#kernel';
import { BalanceService } from './balance.service';
import type { PaymentEntity } from './entities/payment.entity';
import type { SettlementStanding } from './offsets';
import { SettlementService, type Undoing } from './settlement.service';

const isWriteOff = ({ settlement }: SettlementStanding) => settlement.kind === 'writeOff';

/**
 * Undoes a write-off whose debt has gone, since it would otherwise be paid out as cash. Each method is for one that
 * holds the board's lock, and says what it did.
 */
@Injectable()
export class WriteOffService {
  constructor(
    private readonly balances: BalanceService,
    private readonly settlements: SettlementService,
    private readonly overpayments: OverpaymentService,
  ) {}

  /** It counts all that was paid again since each write-off, so it finds nothing to do a second time. */
  async undoPaidAgain(actor: Actor, board: string): Promise<string[]> {
    const told: string[] = [];
    for (const [upi, standings] of await this.balances.standings(board)) {
      const writeOffs = standings.filter(isWriteOff);
      if (writeOffs.every(({ left }) => left === 0)) continue;
      // Several write-offs may be of one claim. What it was paid again counts once, against the newest first.
      const counted = new Map<string, Cents>();
      for (const writeOff of writeOffs.toReversed()) {
        const undoing = await this.paidAgainOf({ board, upi }, writeOff, counted);
        if (undoing.amount > 0) told.push(await this.undo(actor, { board, upi }, writeOff, undoing));
      }
    }
    return told;
  }

  /** A provider never had a void payment's money, so it owed that much less at each later write-off. */
  async undoNeverPaid(actor: Actor, account: Account, voided: readonly PaymentEntity[]): Promise<string[]> {
    const told: string[] = [];
    let undone = NO_CENTS;
    for (const writeOff of (await this.balances.standingsOf(account)).filter(isWriteOff)) {
      const earlier = voided.filter(({ id }) => id < writeOff.settlement.paymentId);
      const amount = least(writeOff.left, leftOf(sum(earlier.map((payment) => payment.amount)), undone));
      if (amount === 0) continue;
      undone = plus(undone, amount);
      const note = `Payment ${earlier[0]?.id} was voided, so the provider never had this money.`;
      told.push(await this.undo(actor, account, writeOff, { amount, cause: 'void', note }));
    }
    return told;
  }

  private async paidAgainOf(account: Account, writeOff: SettlementStanding, counted: Map<string, Cents>) {
    const { reversedIn, lastPosting } = writeOff.settlement;
    const earlier = writeOff.undoings.filter(({ cause }) => cause === 'paidAgain');
    let room = plus(writeOff.left, negate(sum(earlier.map(({ amount }) => amount))));
    const claims: string[] = [];
    const overpaid = await this.overpayments.inPostings(account, reversedIn ?? []);
    for (const { claimNumber, amount } of await this.overpayments.paidAgain(overpaid, lastPosting ?? 0)) {
      const before = counted.get(claimNumber) ?? NO_CENTS;
      const share = least(room, leftOf(amount, before));
      counted.set(claimNumber, plus(before, share));
      room = minus(room, share);
      if (share > 0) claims.push(claimNumber);
    }
    const more = claims.length > 1 ? ` and ${claims.length - 1} more` : '';
    const note = `The service of claim ${claims[0]}${more} is paid again.`;
    return { amount: leftOf(writeOff.left, room), cause: 'paidAgain', note } satisfies Undoing;
  }

  private async undo(actor: Actor, account: Account, { settlement }: SettlementStanding, undoing: Undoing) {
    await this.settlements.postUndoing(actor, account, settlement, undoing);
    const what = `${formatDollars(undoing.amount)} of write-off ${settlement.id} to provider ${account.upi}`;
    return `${what} is undone. ${undoing.note}`;
  }
}
