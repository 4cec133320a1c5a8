import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { type Actor, AuditService } from '#access';
import { familyOf, LedgerService } from '#claims';
import { DatabaseService } from '#database';
import { Clock, groupBy, indexBy, negate, NO_CENTS, percentOf, plus, sum } from '#kernel';
import type { ClaimPayment } from '#x12';
import { STATE_CLAIMS, StateClaimEntity } from '../entities/state-claim.entity';
import { FfpRateService, type FfpSchedule } from '../ffp-rate.service';
import { type ItemKind, VOID_ITEMS } from '../items/item-kinds';
import { type NewStateItem, type StateItem, StateItemService } from '../items/state-item.service';
import { type Booking, bookingOf, StatePaymentService } from '../payments/state-payment.service';
import { type AnswerEffect, claimMeant, effectOf, kindOf, type KnownClaim, passOf } from './answer-effect';
import { jsonRecords } from './json-records';
import { fingerprintOf, KnownClaimsService } from './known-claims.service';
import { ProviderPayService } from './provider-pay.service';
import { storable } from './storable-text';

/** What has been posted of a file so far. */
export class AnswerTally {
  readonly counts = { paid: 0, rejected: 0, pended: 0, takenBack: 0, listed: 0, repeated: 0 };
  readonly money = { statePaid: NO_CENTS, ffp: NO_CENTS, returned: NO_CENTS, reversed: NO_CENTS, repaid: NO_CENTS };
}

/** An answer that changes one of our claims. */
interface Change extends AnswerEffect {
  claim: KnownClaim;
  answer: ClaimPayment;
  booking: Booking | undefined;
}

// prettier-ignore
const ANSWERED = STATE_CLAIMS.pick(
  'claimNumber', 'standing', 'answerDate', 'traceNumber', 'stateNumber', 'stateCharge', 'statePaid', 'ffpPercent', 'ffp', 'errors',
);

const codesOf = ({ reasons, remarks }: ClaimPayment): string[] => [...reasons, ...remarks].map(storable);
const numbersOf = (changes: readonly Change[]): string[] => changes.map(({ claim }) => claim.claimNumber);

/** Posts some of the state's answers in one transaction. */
@Injectable()
export class StateAnswerBatchService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly ledger: LedgerService,
    private readonly known: KnownClaimsService,
    private readonly payments: StatePaymentService,
    private readonly providerPay: ProviderPayService,
    private readonly rates: FfpRateService,
    private readonly items: StateItemService,
  ) {}

  /** The answers are in the order of their passes. Gives the new items for staff. */
  post(actor: Actor, file: string, answers: readonly ClaimPayment[], tally: AnswerTally): Promise<StateItem[]> {
    return this.database.transaction(async () => {
      const numbers = await this.known.numbersIn(actor, answers);
      await this.payments.lock(numbers);
      const items: StateItem[] = [];
      // Each pass reads what the one before it wrote: a payment for one claim bears on the rejection of another.
      for (const ofPass of groupBy(answers, passOf).values()) {
        const { changes, listed } = await this.decide(actor, ofPass, await this.known.load(numbers, ofPass), tally);
        await this.write(actor, file, changes);
        listed.push(...(await this.settlePay(actor, changes, tally)));
        items.push(...(await this.items.add(file, listed)));
      }
      return items;
    });
  }

  private async decide(
    actor: Actor,
    answers: ClaimPayment[],
    claims: Map<string, KnownClaim>,
    { counts, money }: AnswerTally,
  ) {
    const [schedule, posted] = [await this.rates.schedule(), await this.known.posted(answers)];
    const changes: Change[] = [];
    const listed: NewStateItem[] = [];
    const remembered: string[] = [];
    for (const answer of answers) {
      const [claim, fingerprint] = [claimMeant(answer, claims), fingerprintOf(answer)];
      // Another board's claim is unknown to the caller, whatever that board has posted.
      if (claim && posted.has(fingerprint)) {
        counts.repeated += 1;
        continue;
      }
      const effect = effectOf(answer, claim);
      const { record, voided, book, item } = effect;
      const booking = claim && book !== undefined ? bookingOf(claim, book) : undefined;
      if (item) listed.push({ ...itemOf(actor, item, answer, claim), booking });
      counts[countedAs(answer, effect)] += 1;
      // One that cannot be read may come again mended.
      if (!claim?.standing || item === 'unreadable') continue;
      if (record !== 'paid' && (item || kindOf(answer) !== 'paid')) {
        posted.add(fingerprint);
        remembered.push(fingerprint);
      }
      if (!record && !voided && !booking) continue;
      changes.push(applied({ ...effect, claim, answer, booking }, schedule));
      if (booking) money.returned = plus(money.returned, negate(booking.bookedPaid));
      if (record !== 'paid') continue;
      money.statePaid = plus(money.statePaid, answer.paid);
      money.ffp = plus(money.ffp, claim.ffp ?? NO_CENTS);
    }
    await this.known.remember(remembered);
    return { changes, listed };
  }

  private async write(actor: Actor, file: string, changes: Change[]): Promise<void> {
    await this.record(latest(changes.filter(({ record }) => record)));
    for (const { claim, booking } of changes) if (booking) await this.payments.book(claim.claimNumber, booking, null);
    const voids = latest(changes.filter(({ voided }) => voided));
    for (const [voidStanding, alike] of groupBy(voids, ({ claim }) => claim.voidStanding))
      await this.database.repository(StateClaimEntity).update({ claimNumber: Any(numbersOf(alike)) }, { voidStanding });

    const answered = changes.filter(({ record, voided }) => (record ?? voided ?? 'pended') !== 'pended');
    await this.items.close(numbersOf(answered), ['unanswered'], 'The state answered.');
    const paid = changes.filter(({ record }) => record === 'paid');
    await this.items.close(numbersOf(paid), ['replacementRejected', 'rejectedAsDuplicate'], 'The state paid it.');
    const accepted = voids.filter(({ voided }) => voided === 'accepted');
    await this.items.close(numbersOf(accepted), VOID_ITEMS, 'The state took its payment back.');

    const entries = [...groupBy(latest(changes), ({ claim }) => claim.board)].map(([board, { length }]) => {
      return { action: 'medicaid.post', subject: storable(file), board, details: { claims: length } };
    });
    await this.audit.record(actor, entries);
  }

  private async record(changes: Change[]): Promise<void> {
    if (changes.length === 0) return;
    const rows = changes.map(({ claim, answer }) => ({
      ...claim,
      standing: claim.standing ?? 'sent',
      answerDate: answer.header.date ?? this.clock.today(),
      stateCharge: answer.charge,
    }));
    const assignments = ANSWERED.omit('claimNumber').names.map((column) => `${column} = answered.${column}`);
    await this.database.execute(
      `UPDATE state_claims SET ${assignments.join(', ')} FROM json_populate_recordset(NULL::state_claims, $1) answered
       WHERE state_claims.claim_number = answered.claim_number AND state_claims.claim_number = ANY($2)`,
      [jsonRecords(ANSWERED, rows), numbersOf(changes)],
    );
  }

  /** Brings the ledger into line with the answers. Gives an item for each payment that no provider holds. */
  private async settlePay(actor: Actor, changes: Change[], { money }: AnswerTally): Promise<NewStateItem[]> {
    const recorded = latest(changes.filter(({ record }) => record));
    const now = (standing: Change['record']) => recorded.filter(({ record }) => record === standing);
    await this.ledger.setStateStatus(numbersOf(now('pended')), 'sent');
    const debited = now('rejected').flatMap(({ claim, item }) => (claim.reversed || item ? [] : claim));
    await this.providerPay.reverse(actor, debited);
    money.reversed = plus(money.reversed, sum(debited.map(({ net }) => net)));
    await this.ledger.setStateStatus(numbersOf(now('rejected')), 'rejected');

    const late = now('paid').filter(({ claim }) => claim.reversed);
    await this.ledger.setStateStatus(numbersOf(late), 'paid');
    const newest = await this.payments.updateLedger(numbersOf(changes.filter(({ record }) => record !== 'pended')));
    const families = new Set(numbersOf(late).map(familyOf));
    const closed = newest.filter(({ claimNumber, reversed }) => reversed && families.has(familyOf(claimNumber)));
    const repaid = await this.providerPay.payAgain(
      actor,
      closed.map(({ claimNumber }) => claimNumber),
    );
    money.repaid = plus(money.repaid, sum([...repaid.values()]));
    return late
      .filter(({ claim }) => !repaid.has(familyOf(claim.claimNumber)))
      .map(({ claim, answer }) => itemOf(actor, 'paidAfterReversal', answer, claim));
  }
}

/** Of two answers for one claim, such as pended and then rejected, the later stands. */
function latest(changes: Change[]): Change[] {
  return [...indexBy(changes, ({ claim }) => claim.claimNumber).values()];
}

function countedAs(answer: ClaimPayment, { record, voided, book, item }: AnswerEffect): keyof AnswerTally['counts'] {
  if (record) return record;
  if (book !== undefined) return 'takenBack';
  if (item) return 'listed';
  return voided ? 'pended' : kindOf(answer) === 'reopened' ? 'takenBack' : 'repeated';
}

/** Changes the claim in memory, so that the next answer for it sees this one. */
function applied(change: Change, rates: FfpSchedule): Change {
  const { claim, answer, record, voided, booking } = change;
  if (voided) claim.voidStanding = voided;
  if (booking) {
    claim.statePaid = plus(claim.statePaid ?? NO_CENTS, booking.bookedPaid);
    claim.ffp = plus(claim.ffp ?? NO_CENTS, booking.bookedFfp);
  }
  if (!record) return change;
  claim.standing = record;
  claim.stateNumber = storable(answer.payerClaimNumber);
  claim.traceNumber = storable(answer.header.traceNumber);
  if (record === 'rejected') claim.errors = codesOf(answer);
  if (record !== 'paid') return change;
  claim.firstNumber = claim.stateNumber;
  claim.firstPaid = claim.statePaid = answer.paid;
  claim.ffpPercent = rates(claim.serviceDate);
  claim.ffp = percentOf(answer.paid, claim.ffpPercent);
  return change;
}

function itemOf(actor: Actor, kind: ItemKind, answer: ClaimPayment, claim: KnownClaim | undefined): NewStateItem {
  return {
    kind,
    board: claim?.board ?? actor.board,
    upi: claim?.upi ?? null,
    claimNumber: claim?.claimNumber ?? answer.claimNumber,
    amount: answer.paid,
    codes: codesOf(answer),
    traceNumber: answer.header.traceNumber,
    stateNumber: answer.payerClaimNumber,
    identity: [answer.status, answer.charge, answer.payerClaimNumber],
    detail: answer.fault,
  };
}
