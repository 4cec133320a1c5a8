import { readClaimsSent } from '../auditor/read-x12';
import { cents, total } from '../figures';
import { writeStateAnswer } from '../write-x12';

/** What the state may say of one claim, over time. The answers reach the board in any order. */
const FATES = [
  [8, ['paid']],
  [4, ['rejected']],
  [2, ['pended', 'paid']],
  [2, ['pended', 'rejected']],
  [1, ['rejected', 'rejected']],
  [1, ['paid', 'rejected']],
  [3, ['paid', 'takenBack']],
];

function worded({ claimNumber, charge, verdict }) {
  const said = {
    paid: { status: 1, paid: charge },
    rejected: { status: 4, paid: 0, reason: 'CO-31' },
    pended: { status: 1, paid: 0, reason: 'OA-133' },
    takenBack: { status: 22, charge: -charge, paid: -charge },
  };
  return { claimNumber, charge, stateNumber: `S${claimNumber}`, ...said[verdict] };
}

/** The state Medicaid agency, whose answers come late, twice, and at odds with each other. */
export class State {
  private readonly extracts = new Map();
  private readonly files = [];
  private unsent = [];
  /** By claim number: the first answer that paid or rejected it, and what the state paid. */
  private readonly firstVerdict = new Map();
  private readonly paid = new Map();

  constructor(private readonly world) {}

  async extract() {
    const { staff, random } = this.world;
    await staff.job('medicaid/extracts');
    const fresh = (await staff.list('medicaid/extracts')).filter(({ id }) => !this.extracts.has(id));
    for (const { id } of fresh) {
      const claims = await readClaimsSent(await staff.text(`medicaid/extracts/${id}/837`));
      this.extracts.set(id, claims);
      this.world.note('extract', `${id}: ${claims.map(({ control }) => control)}`);
      for (const { control: claimNumber, billed: charge } of claims) {
        this.unsent.push(...random.weighted(FATES).map((verdict) => ({ claimNumber, charge, verdict })));
      }
    }
  }

  /** Staff believe an extract lost. The state may answer it all the same. */
  async loseExtract() {
    const id = this.world.random.pick([...this.extracts.keys()].slice(-2));
    if (!id) return;
    this.world.note('extract not received', `${id}: ${this.extracts.get(id).map(({ control }) => control)}`);
    await this.world.staff.attempt(`medicaid/extracts/${id}/not-received`);
  }

  async answer(percent = 60) {
    const { random, today } = this.world;
    const answers = random.shuffled(this.unsent.filter(() => random.chance(percent)));
    if (answers.length === 0) return;
    this.unsent = this.unsent.filter((answer) => !answers.includes(answer));
    const content = writeStateAnswer({ date: today, control: this.files.length + 1, answers: answers.map(worded) });
    this.files.push(content);
    const decidedEarlier = new Set(this.firstVerdict.keys());
    for (const { claimNumber, charge, verdict } of answers) {
      this.world.note(`state ${verdict}`, claimNumber);
      if (verdict === 'paid') this.paid.set(claimNumber, charge);
      const decides = verdict === 'paid' || verdict === 'rejected';
      if (decides && !this.firstVerdict.has(claimNumber)) this.firstVerdict.set(claimNumber, verdict);
      if (verdict === 'paid' && !decidedEarlier.has(claimNumber) && this.firstVerdict.get(claimNumber) === 'rejected') {
        this.firstVerdict.set(claimNumber, 'both');
      }
    }
    await this.post(content);
    await this.expectAnswersPosted();
  }

  async answerAgain() {
    const content = this.world.random.pick(this.files);
    if (!content) return;
    this.world.note('same answer', `answer ${this.files.indexOf(content) + 1}`);
    const before = this.world.rows;
    await this.post(content);
    await this.world.look();
    this.world.expectUnchangedSince(before);
    await this.expectAnswersPosted();
  }

  private async post(content) {
    const { staff } = this.world;
    const answer = await staff.upload('medicaid/answers', content);
    if (answer.state) await staff.outcome(answer);
  }

  private async expectAnswersPosted() {
    const reversals = (await this.world.look()).filter((row) => row.reversal);
    const numbersWith = (...verdicts) =>
      [...this.firstVerdict].filter(([, verdict]) => verdicts.includes(verdict)).map(([number]) => number);
    const byState = reversals.filter((row) => row.adjustmentReason === 'STREJ').map((row) => row.claimNumber);
    expect(reversals.map((row) => row.claimNumber)).toEqual(expect.arrayContaining(numbersWith('rejected')));
    // One that a file rejects and then pays may be reversed or not.
    expect(numbersWith('rejected', 'both')).toEqual(expect.arrayContaining(byState));

    const { items } = await this.world.staff.get('medicaid/ffp');
    expect(total(items, ({ statePaid }) => cents(statePaid))).toBe(total([...this.paid.values()], Number));
  }
}
