import { dashed, daysOf, dollars, familyOf, total } from '../figures';
import { CLOSE } from './calendar';
import { REPLACEMENT, VOID } from './provider';

/** What the state may do with a claim that it has no real cause to deny, as its answers in order. */
export const FATES = {
  'is slow': ['pay'],
  pends: ['pend', 'pay'],
  'pends for ever': ['pend'],
  'never answers': [],
  underpays: ['underpay'],
  rejects: ['reject'],
  'rejects, and later pays': ['reject', 'pay'],
};

const keyOf = ({ uci, npi, modifier, date }) => [uci, npi, modifier, date].join(' ');

/** The state Medicaid agency's memory of one story's clients. It knows their coverage, and pays for a service once. */
export class State {
  /** Each claim that came, with the `answers` that are still to be given, and `paid` while a payment stands. */
  readonly claims = [];
  /** What the board listed about them, each `{ kind, claimNumber }`. */
  readonly items = [];
  /** The fate of the claims in the next extract that has any. */
  fate = null;
  /** What it has said, and not yet sent. */
  private said = [];
  private numbers = 0;

  constructor(private readonly story) {}

  get payments() {
    return this.claims.filter(({ paid }) => paid);
  }

  /** Claims of which the board has had no last word. */
  get undecided() {
    return this.claims.filter(({ decided, givenUp }) => !decided && !givenUp);
  }

  paymentFor(service) {
    return this.payments.find(({ services }) => services.some((each) => keyOf(each) === keyOf(service)));
  }

  receive(submissions) {
    const { story } = this;
    const { turn } = story.county.now;
    const fate = turn < CLOSE ? this.fate : null;
    for (const { control, subscriber, npi, billed, otherPaid, services, frequency, replaces } of submissions) {
      const uci = subscriber.slice(5);
      const troubled = fate && frequency !== VOID;
      const claim = {
        ...{
          name: control.slice(-1) + this.claims.length,
          claimNumber: control,
          frequency,
          replaces,
          charge: billed,
          otherPaid,
        },
        asked: billed - total(Object.values(otherPaid), Number),
        units: total(services, ({ units }) => units),
        services: services.flatMap(({ from, to, modifier }) =>
          daysOf(dashed(from), dashed(to)).map((date) => ({ uci, npi, modifier, date })),
        ),
        answers: troubled ? [...FATES[fate]] : ['pay'],
        due: troubled ? turn + (fate === 'is slow' ? 6 : 2) : turn,
      };
      if (troubled) this.fate = null;
      const what = `${control}, frequency ${frequency}${replaces ? ` of ${replaces}` : ''}`;
      story.tell(
        `The state gets ${what}: ${story.words({ ...claim.services[0], units: claim.units, billed: claim.asked })}.`,
      );
      const isVoided = ({ stateNumber }) =>
        [...this.claims, ...submissions].some((each) => each.frequency === VOID && each.replaces === stateNumber);
      const first = this.payments.find((each) => familyOf(each.claimNumber) === familyOf(control) && !isVoided(each));
      if (first && !replaces)
        story.findings.push(`SECOND_ORIGINAL: ${control} went to the state, which had paid ${first.claimNumber}`);
      this.claims.push(claim);
    }
  }

  /** The answers that are due. At the close, all are. */
  answers() {
    const { turn } = this.story.county.now;
    for (const claim of this.claims) {
      while (claim.answers.length > 0 && Math.min(claim.due, CLOSE) <= turn) {
        this.answer(claim, claim.answers.shift());
        claim.due = turn + 5;
      }
    }
    return this.said.splice(0);
  }

  private answer(claim, wish) {
    if (wish === 'pend') return this.say(claim, 'pends', { status: 1, paid: 0, reason: 'OA-133' });
    const replaced = claim.replaces && this.payments.find(({ stateNumber }) => stateNumber === claim.replaces);
    const objection = this.objectionTo(claim, replaced) ?? (wish === 'reject' ? 'CO-16' : null);
    if (objection && claim.decided) return;
    if (objection) return this.reject(claim, objection);
    if (claim.decided)
      this.say(claim, 'withdraws its denial of', { status: 22, charge: -claim.charge, paid: 0, reason: 'CO-16' });
    if (replaced) this.reverse(replaced, 'reverses');
    Object.assign(claim, { decided: true, underpaid: wish === 'underpay' });
    if (claim.frequency !== VOID) this.pay(claim, wish === 'underpay' ? Math.ceil(claim.asked / 2) : claim.asked);
  }

  private objectionTo({ frequency, services }, replaced) {
    if ((frequency === REPLACEMENT || frequency === VOID) && !replaced) return 'CO-129';
    if (frequency === VOID) return null;
    const payments = services.map((service) => this.paymentFor(service));
    if (payments.some((payment) => payment && payment !== replaced)) return 'CO-18';
    const isEligible = (service, index) => payments[index] || this.story.coverOf(service)?.funding === 'MCD';
    return services.every(isEligible) ? null : 'CO-31';
  }

  private pay(claim, paid) {
    Object.assign(claim, { paid, stateNumber: this.newNumber() });
    this.say(claim, `pays $${dollars(paid)} as ${claim.stateNumber} for`, { status: 1, paid, reason: 'CO-45' });
  }

  private reject(claim, reason) {
    Object.assign(claim, { decided: true, stateNumber: this.newNumber() });
    this.say(claim, `rejects, with ${reason},`, { status: 4, paid: 0, reason });
    this.story.unsettled = true;
  }

  private reverse(claim, deed) {
    this.say(claim, deed, { status: 22, charge: -claim.charge, paid: -claim.paid, reason: 'CO-45' });
    claim.paid = 0;
  }

  /** Of its own accord. It then pays a little less, or denies the claim. */
  takeBack(claim, paysAgain) {
    const { paid } = claim;
    this.reverse(claim, 'takes back');
    if (paysAgain) return this.pay(claim, Math.ceil(paid * 0.9));
    claim.takenBack = true;
    this.reject(claim, 'CO-27');
  }

  private newNumber() {
    return `T${this.story.clients[0]}N${++this.numbers}`;
  }

  private say({ claimNumber, charge, stateNumber = this.newNumber() }, deed, answer) {
    this.story.tell(`The state ${deed} ${claimNumber}.`);
    this.said.push({ claimNumber, charge, stateNumber, ...answer });
  }
}
