import { addDays, daysOf } from '../figures';
import { DAY_PRICE, memberOf, STAY_MODIFIER, STAYS } from './contract';
import { PAID_A_DAY, payerId } from './insurers';
import { ORIGINAL, outcomeWords, REPLACEMENT, VOID } from './provider';

const STILL_A_PATIENT = '30';

/** The day of discharge is no night, unless it is also the day of admission. */
export const nightsOf = ({ admitted, discharged }) =>
  admitted === discharged ? [admitted] : daysOf(admitted, addDays(discharged, -1));
export const nightsOn = ({ from, to, isFinal }) =>
  isFinal ? nightsOf({ admitted: from, discharged: to }) : daysOf(from, to);
export const isTooLong = (bill) => bill.to > bill.stay.discharged;

/** With a cap or a charged day of discharge, the spec leaves open what another payer's money comes off. */
export const paidADay = ({ insurers, stayProcedure }) =>
  stayProcedure === STAYS.nothing && insurers.includes('by claim') ? PAID_A_DAY : 0;

/** The billing office of the places where the first client stays. A bill is one line, for a run of days. */
export class Facility {
  readonly bills = [];

  constructor(private readonly story) {}

  get openBills() {
    return this.bills.filter((bill) => !bill.voided);
  }

  unbilled(stay) {
    const billed = this.openBills.filter((bill) => bill.stay === stay).flatMap(nightsOn);
    return nightsOf(stay).filter((night) => !billed.includes(night));
  }

  /** A bill that reaches the last night is final, and runs to the day of discharge. */
  period(stay, from, lastNight) {
    const isFinal = lastNight >= nightsOf(stay).at(-1);
    const isOneDay = stay.admitted === stay.discharged && lastNight === from;
    return { from, to: isFinal && !isOneDay ? addDays(lastNight, 1) : lastNight, isFinal };
  }

  bill(stay, from, lastNight, why, chargesDischarge = false) {
    const { story } = this;
    const name = `S${story.county.now.turn}R${story.county.round}`;
    const bill = { name, stay, chargesDischarge, price: DAY_PRICE, ...this.period(stay, from, lastNight) };
    this.bills.push(bill);
    story.lines.set(name, bill);
    const isFirst = from === stay.admitted;
    this.send(bill, bill.isFinal ? (isFirst ? ORIGINAL : '4') : isFirst ? '2' : '3', why);
  }

  replace(bill, changes, why) {
    this.send(Object.assign(bill, changes), REPLACEMENT, why);
  }

  void(bill, why) {
    this.send(Object.assign(bill, { voided: true }), VOID, why);
  }

  private send(bill, frequency, why) {
    const { story } = this;
    const { name, stay, from, to, isFinal, price, claimNumber } = bill;
    const units = (bill.chargesDischarge && !paidADay(story) ? daysOf(from, to) : nightsOn(bill)).length;
    const paid = units * paidADay(story);
    const days = `${from.slice(5)} to ${to.slice(5)}, ${isFinal ? 'discharged' : 'still a patient'}`;
    story.tell(
      `Facility ${story.stays.indexOf(stay) + 1} ${why}: ${name}, frequency ${frequency}, ${days}, ${units} days.`,
    );
    story.county.mail.post({
      ...{ biller: stay.biller, board: story.home.board, made: story.county.now, due: story.county.now.turn },
      submission: {
        ...{ control: `P${story.place}${name}`, member: memberOf(story.clients[0]), diagnosis: 'F1020' },
        ...{ frequency, replaces: claimNumber, payers: paid ? [{ id: payerId(0), paid }] : [] },
        stay: { admitted: stay.admitted, from, to, status: isFinal ? '01' : STILL_A_PATIENT },
        lines: [
          { procedure: story.stayProcedure, modifier: STAY_MODIFIER, units, billed: units * price, control: name },
        ],
      },
      answer: ({ lines, problems }) => {
        const rejection = problems.find(({ level }) => level === 'submission');
        story.tell(`  It is ${outcomeWords(lines, rejection)}.`);
        if (rejection) story.findings.push(`STUCK: ${name} was rejected: ${rejection.message}`);
        bill.claimNumber ??= lines[0]?.claimNumber;
      },
    });
  }

  /** Sends one thing that is still outstanding at the close, and says whether there was any. */
  catchUp() {
    const tooLong = this.openBills.find(isTooLong);
    const stay = this.story.stays.find((each) => this.unbilled(each).length > 0);
    if (tooLong) this.mend(tooLong);
    else if (stay) this.bill(stay, this.unbilled(stay)[0], this.unbilled(stay).at(-1), 'bills the days that are left');
    return Boolean(tooLong ?? stay);
  }

  mend(bill) {
    this.replace(bill, { to: bill.stay.discharged }, 'mends the day of discharge');
  }
}
