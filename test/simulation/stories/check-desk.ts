import { cents, dollars, total } from '../figures';
import { CLOSE } from './calendar';

const note = 'As the bank shows.';

/** The finance office's dealings with one story's provider, and what the bank knows of them. */
export class CheckDesk {
  /** The provider's checks to the board, each `{ board, reference, amount, undone }`. */
  readonly refunds = [];
  /** Each `{ board, reference, amount, undone }`. */
  readonly writeOffs = [];
  /** The turn until which the auditor writes this provider no check. */
  slowUntil = 0;
  mistypes = false;
  /** Whether a payment still waits for its check. */
  isAwaited = false;
  /** As the product last showed them. */
  payments = [];
  balances = [];

  constructor(private readonly story) {}

  /** Only a story that has its provider to itself can slip at the desk. */
  get isOwn() {
    return this.story.troubles.includes('desk');
  }

  get isSlow() {
    return this.story.county.now.turn < Math.min(this.slowUntil, CLOSE);
  }

  get checks() {
    return this.story.county.bank.checks.filter(({ upi }) => upi === this.story.biller.upi);
  }

  async look() {
    const {
      county,
      biller: { upi },
    } = this.story;
    if (!this.isOwn) return;
    const [payments, balances] = await Promise.all(
      ['payments', 'balances'].map((path) => county.api.list(path, { upi })),
    );
    this.payments = payments
      .toSorted((a, b) => a.payment - b.payment)
      .map((each, index) => ({ ...each, name: `payment ${index + 1}` }));
    this.balances = balances.filter(({ owed }) => cents(owed) > 0).map((each) => ({ ...each, name: each.board }));
  }

  /** Every slip must have its way out, so a refusal is a finding. */
  private async must(deed, path, body) {
    const { story } = this;
    const { refused } = await story.county.api.attempt(path, { note, ...body }, [400, 404, 409]);
    story.tell(`Finance ${deed}${refused ? `: refused as ${refused}` : ''}.`);
    if (refused) story.findings.push(`STUCK: finance ${deed}, and is refused as ${refused}`);
    return !refused;
  }

  voidPayment({ payment, name, amount }) {
    return this.must(`voids ${name} of $${amount}`, `payments/${payment}/void`, {});
  }

  /** Gives the product the number of the check that the bank will honour. */
  async renumber(check, why) {
    const body = { checkNumber: check.number, checkDate: this.story.county.now.date };
    await this.must(`${why} the check of $${dollars(check.amount)}`, `payments/${check.payment}/renumber`, body);
    check.mistyped = false;
  }

  async refund(board, amount) {
    const { upi } = this.story.biller;
    const checkNumber = `R${upi}N${this.refunds.length}`;
    const body = { amount: dollars(amount), checkNumber };
    if (await this.must(`takes a refund of $${body.amount}`, `balances/${board}/${upi}/refunds`, body))
      this.refunds.push({
        name: `refund ${this.refunds.length}`,
        board,
        reference: checkNumber,
        amount,
      });
  }

  async writeOff(board, amount) {
    const { upi } = this.story.biller;
    const body = { amount: dollars(amount), reference: `W${upi}N${this.writeOffs.length}` };
    if (await this.must(`writes off $${body.amount}`, `balances/${board}/${upi}/write-offs`, body))
      this.writeOffs.push({ name: `write-off ${this.writeOffs.length}`, board, reference: body.reference, amount });
  }

  /** The board's entries for a refund or write-off. The product may have undone a write-off itself, whole or in part. */
  async entriesFor({ reference }) {
    const settlements = await this.story.county.api.list('settlements', { upi: this.story.biller.upi });
    const entries = settlements.filter((each) => each.reference === reference).toSorted((a, b) => a.id - b.id);
    return { id: entries[0].id, standing: total(entries, ({ amount }) => cents(amount)) };
  }

  async undo(settlement, why) {
    const { id, standing } = await this.entriesFor(settlement);
    settlement.undone = true;
    if (standing > 0) await this.must(`${why} $${dollars(settlement.amount)}`, `settlements/${id}/undo`, {});
  }

  /** At the close, typos are mended and the provider pays what it owes. */
  async settle() {
    await this.look();
    for (const check of this.checks.filter(({ mistyped }) => mistyped))
      await this.renumber(check, 'mends the number of');
    for (const { board, owed } of this.balances) await this.refund(board, cents(owed));
    for (const writeOff of this.writeOffs) writeOff.standing = (await this.entriesFor(writeOff)).standing;
    await this.look();
  }
}
