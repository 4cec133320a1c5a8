import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { type Actor, AuditService } from '#access';
import { DatabaseService } from '#database';
import { Clock, formatDollars, least, negate, plus, Refusal, required } from '#kernel';
import { StateClaimRowEntity } from '../entities/state-claim-row.entity';
import { StateClaimEntity } from '../entities/state-claim.entity';
import { StateItemEntity } from '../entities/state-item.entity';
import { type Booking, bookingOf, StatePaymentService } from '../payments/state-payment.service';
import { VOID_ITEMS } from './item-kinds';
import { type StateItem, StateItemService } from './state-item.service';

export interface ResolutionOptions {
  /** Count its amount toward the state's payment for the claim, and so toward its FFP. */
  book?: boolean | undefined;
  /** Let the void that it is about go in the next extract. */
  sendVoid?: boolean | undefined;
}

/** Takes items off the list. No provider's money moves. */
@Injectable()
export class ItemResolutionService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly items: StateItemService,
    private readonly payments: StatePaymentService,
  ) {}

  resolve(actor: Actor, id: number, note: string, options: ResolutionOptions = {}): Promise<StateItem> {
    const { book = false, sendVoid = false } = options;
    return this.database.transaction(async () => {
      const { claimNumber } = await this.items.show(actor, id);
      if (claimNumber && (book || sendVoid)) await this.payments.lock([claimNumber]);
      const items = this.database.repository(StateItemEntity);
      const item = await items.findOneOrFail({ where: { id }, lock: { mode: 'pessimistic_write' } });
      if (item.resolvedDate) throw new Refusal('ALREADY_RESOLVED', `Item ${id} was resolved on ${item.resolvedDate}.`);
      const booking = book ? await this.book(item) : {};
      if (sendVoid) await this.releaseVoid(item);
      const details = { booked: book, ...(sendVoid && { sendVoid }) };
      await this.audit.record(actor, { action: 'medicaid.resolve', subject: String(id), board: item.board, details });
      await items.update(id, { resolvedDate: this.clock.today(), resolvedBy: actor.name, note, ...booking });
      return this.items.show(actor, id);
    });
  }

  private async book({ id, kind, claimNumber, amount, stateNumber }: StateItemEntity): Promise<Booking> {
    const refusal = (why: string) => new Refusal('NOT_BOOKABLE', `Item ${id} cannot be booked: ${why}.`);
    if (kind !== 'takeBack' && kind !== 'paidAgain') throw refusal('only a take-back or a further payment can');
    const claim = await this.database
      .repository(StateClaimRowEntity)
      .findOneBy({ claimNumber: required(claimNumber, 'its claim'), standing: 'paid' });
    if (!claim) throw refusal('no payment by the state is recorded for its claim');
    const statePaid = required(claim.statePaid, "the state's payment");
    const booking = bookingOf(claim, kind === 'takeBack' ? least(amount, negate(amount)) : amount);
    if (plus(statePaid, booking.bookedPaid) < 0) throw refusal(`only ${formatDollars(statePaid)} is recorded as paid`);
    await this.payments.book(claim.claimNumber, booking, stateNumber);
    await this.payments.updateLedger([claim.claimNumber]);
    return booking;
  }

  private async releaseVoid({ id, kind, claimNumber }: StateItemEntity): Promise<void> {
    if (!claimNumber || !VOID_ITEMS.some((each) => each === kind))
      throw new Refusal('NO_VOID_TO_SEND', `Item ${id} is not about a void that was rejected or is owed.`);
    await this.database
      .repository(StateClaimEntity)
      .update({ claimNumber, voidStanding: In(['withheld', 'rejected']) }, { voidStanding: null });
  }
}
