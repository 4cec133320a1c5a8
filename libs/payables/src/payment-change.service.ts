import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { type Actor, AuditService, inScope } from '#access';
import { PostingService } from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { type CalendarDate, canonicalId, Clock, formatDollars, formatMoney, invalid, Refusal, required } from '#kernel';
import { BadCell } from '#tabular';
import { boardsToRun, checkNumbersLock, paymentsLock, remittancesLock } from './board-run';
import { CheckNumberService, doubtOf, whyTaken } from './check-number.service';
import { CHECK_NUMBER, faultOfCheckDate, faultOfCheckNumber } from './checks-file';
import { PaymentChangeEntity } from './entities/payment-change.entity';
import { PaymentEntity } from './entities/payment.entity';
import { requiredNote } from './note';
import { isVoid, paymentView, type PaymentView } from './payment';
import { PaymentService } from './payment.service';
import { WriteOffService } from './write-off.service';

export interface ChangedPayments {
  /** The one that was named comes first. */
  payments: PaymentView[];
  warnings: string[];
}

export interface Renumbering {
  checkNumber: string;
  /** A later date than it has makes it a reissue. */
  checkDate?: CalendarDate | undefined;
  /** The payment that has that number takes this one's. */
  swap?: boolean | undefined;
  note: string;
}

/** Says whether a payment's 835 is issued. A later library keeps those. */
export type IsIssued = (paymentId: number) => Promise<boolean>;

type NewNumber = { payment: PaymentEntity; checkNumber: string; checkDate: CalendarDate };

/** Voids and renumbers payments, each by an entry that says who did and why. */
@Injectable()
export class PaymentChangeService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly payments: PaymentService,
    private readonly postings: PostingService,
    private readonly numbers: CheckNumberService,
    private readonly writeOffs: WriteOffService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  /** The later payments go with it, since each starts from the balance that the one before left. */
  async void(actor: Actor, id: number, given: string, isIssued: IsIssued): Promise<ChangedPayments> {
    const note = requiredNote(given);
    return this.changing(actor, id, async (payment) => {
      if (await isIssued(id)) {
        const advice = 'Reverse or correct its claims, or renumber it if its check was lost.';
        throw new Refusal('ALREADY_ISSUED', `The 835 of payment ${id} is issued, so it cannot be voided. ${advice}`);
      }
      const voided = (await this.payments.ofAccount(payment)).filter((each) => each.id >= id);
      const ids = voided.map((each) => each.id);
      const atState = await this.postings.countBilledToState(ids);
      for (const each of voided) await this.record(actor, each, 'void', null, note);
      await this.database.repository(PaymentEntity).update({ id: Any(ids) }, { voidDate: this.clock.today() });
      await this.postings.unregister(ids);
      const warnings = [
        ...voided.filter(({ amount }) => amount > 0).map(adviceToStop),
        ...(await this.writeOffs.undoNeverPaid(actor, payment, voided)),
        ...(atState > 0 ? [`Of its claims, ${atState} went to the state as paid. Pay them again without delay.`] : []),
      ];
      return { payments: (await this.payments.byIds(ids)).map(paymentView), warnings };
    });
  }

  async renumber(actor: Actor, id: number, request: Renumbering, isIssued: IsIssued): Promise<ChangedPayments> {
    const note = requiredNote(request.note);
    const checkNumber = CHECK_NUMBER.read(request.checkNumber.trim(), { today: this.clock.today(), warn: () => {} });
    if (checkNumber instanceof BadCell) throw invalid(`The check number ${checkNumber.reason}.`);
    return this.changing(actor, id, async (payment) => {
      const own = this.newNumberOf(payment, checkNumber, request.checkDate);
      const payer = { board: payment.board, taxId: required(payment.payerTaxId, 'a posted payment') };
      const uses = (await this.numbers.usesOf(payer, checkNumber)).filter((use) => use.payment !== id);
      const holder = uses.find(({ use, board }) => use === 'posted' && inScope(actor, { board }));
      const changes = [own];
      if (request.swap) {
        if (!holder) throw invalid(`No other payment has number ${checkNumber}, so there is nothing to swap.`);
        const other = await this.payments.byId(holder.payment);
        const checkDate = required(other.checkDate, 'a posted payment');
        changes.push({ payment: other, checkNumber: required(payment.checkNumber, 'a posted payment'), checkDate });
      } else {
        const taken = whyTaken(checkNumber, uses);
        const advice = holder ? ` Payment ${holder.payment} has it: renumber that one first, or swap the two.` : '';
        if (taken) throw new Refusal('NUMBER_USED', taken + advice);
      }
      await this.giveNumbers(actor, changes, note);
      const result: ChangedPayments = { payments: [], warnings: [doubtOf(checkNumber, uses) ?? []].flat() };
      for (const { payment: before } of changes) {
        result.payments.push(paymentView(await this.payments.byId(before.id)));
        if (!(await isIssued(before.id))) continue;
        result.warnings.push(
          `The 835 of payment ${before.id} stays as it was issued. Tell the provider the new number.`,
        );
      }
      return result;
    });
  }

  /** Gives the work the payment as it stands while no run can register, post or remit it. */
  private async changing<Result>(actor: Actor, id: number, work: (payment: PaymentEntity) => Promise<Result>) {
    const { board, upi, payerTaxId } = await this.payments.find(actor, id);
    const payers = boardsToRun(actor, await this.catalogs.current(), board).map(({ taxId }) => taxId);
    const numberLocks = [...payers, payerTaxId ?? []].flat().map(checkNumbersLock);
    return this.database.transaction(async () => {
      await this.database.lock([...numberLocks, paymentsLock(board), remittancesLock(upi)]);
      const payment = await this.payments.byId(id);
      if (isVoid(payment)) throw new Refusal('ALREADY_VOIDED', `Payment ${id} was voided on ${payment.voidDate}.`);
      return work(payment);
    });
  }

  private newNumberOf(payment: PaymentEntity, checkNumber: string, given: CalendarDate | undefined): NewNumber {
    const { id, amount } = payment;
    if (amount === 0) throw new Refusal('NO_CHECK', `Payment ${id} is of zero, so it has no check.`);
    if (payment.checkDate === null) throw new Refusal('NO_CHECK', `Payment ${id} has no number yet. Post it instead.`);
    const fault = faultOfCheckNumber(checkNumber) ?? (given && faultOfCheckDate(given, payment, this.clock.today()));
    if (fault) throw invalid(fault);
    const checkDate = given ?? payment.checkDate;
    if (checkNumber === payment.checkNumber && checkDate === payment.checkDate) {
      throw new Refusal('ALREADY_POSTED', `Payment ${id} already has number ${checkNumber}, dated ${checkDate}.`);
    }
    return { payment, checkNumber, checkDate };
  }

  /** One statement changes them all, so that no number is on two payments in between. */
  private async giveNumbers(actor: Actor, changes: NewNumber[], note: string): Promise<void> {
    for (const change of changes) {
      const kind = changes.length === 1 && isReissue(change) ? 'reissue' : 'renumber';
      await this.record(actor, change.payment, kind, change, note);
    }
    await this.database.execute(
      `UPDATE payments SET check_number = given.number, check_date = given.date
       FROM unnest($1::integer[], $2::text[], $3::date[]) given (id, number, date) WHERE given.id = payments.id`,
      [changes.map((it) => it.payment.id), changes.map((it) => it.checkNumber), changes.map((it) => it.checkDate)],
    );
    for (const { payment, checkNumber, checkDate } of changes) {
      await this.postings.markPaid(payment.id, checkNumber, checkDate);
    }
  }

  private async record(
    actor: Actor,
    { id, board, amount, checkNumber: oldNumber, checkDate: oldDate }: PaymentEntity,
    kind: PaymentChangeEntity['kind'],
    to: NewNumber | null,
    note: string,
  ): Promise<void> {
    const change = { oldNumber, oldDate, newNumber: to?.checkNumber ?? null, newDate: to?.checkDate ?? null, note };
    const posted = { postedDate: this.clock.today(), postedBy: actor.name };
    await this.database.repository(PaymentChangeEntity).insert({ paymentId: id, kind, ...change, ...posted });
    const details = { ...change, amount: formatMoney(amount) };
    await this.audit.record(actor, { action: `payment.${kind}`, subject: String(id), board, details });
  }
}

function isReissue({ payment, checkNumber, checkDate }: NewNumber): boolean {
  const isAnotherCheck = canonicalId(checkNumber) !== canonicalId(payment.checkNumber ?? '');
  return isAnotherCheck && checkDate > (payment.checkDate ?? checkDate);
}

function adviceToStop({ id, registerId, amount, method, checkNumber }: PaymentEntity): string {
  const payment = `payment ${id}, of ${formatDollars(amount)}`;
  if (checkNumber === null) return `Tell the auditor not to pay ${payment}, on register ${registerId}.`;
  return `Stop ${method === 'ACH' ? 'transfer' : 'check'} ${checkNumber} for ${payment}, or its claims are paid twice.`;
}
