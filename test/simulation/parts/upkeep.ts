import { addDays, cents, netOf } from '../figures';
import { CONTRACTS, csv, PROCEDURES, PROVIDERS, randomRate, randomSpan } from '../region';
import { randomMember } from '../services';

/** The membership and contracts staff, whose changes reach back over claims that are already paid. */
export class Upkeep {
  constructor(private readonly world) {}

  changeEligibility() {
    const { random, members } = this.world;
    const from = this.someDayPast();
    const to = random.chance(40) ? addDays(from, random.between(0, 30)) : undefined;
    const member = randomMember(random, members);
    const span = randomSpan(random, member, from, to);
    // A span that is sent again with an end leaves the member uncovered after it.
    return this.load('eligibility', random.chance(15) ? [span, { ...span, to: addDays(from, 5) }] : [span]);
  }

  changeRate() {
    const { random } = this.world;
    return this.load('rates', [
      randomRate(random, random.pick(CONTRACTS), random.pick(PROCEDURES), this.someDayPast()),
    ]);
  }

  reprocessSome() {
    const { random, members } = this.world;
    const { uci } = randomMember(random, members);
    return this.reprocess(random.pick([{}, {}, { uci }, { upi: random.pick(PROVIDERS).upi }]));
  }

  async reprocess(filter = {}) {
    const { staff, rows: before } = this.world;
    const preview = await staff.job('reprocess', filter);
    await this.world.look();
    this.world.expectUnchangedSince(before);

    const applied = await staff.job('reprocess', { ...filter, apply: true });
    this.world.note('reprocess', JSON.stringify(filter));
    for (const { outcome, claimNumber, before: was, after, code, message } of applied.changes) {
      const moved = after && after.board !== was.board;
      this.world.note(
        moved ? 'moved between boards' : `reprocess ${outcome}`,
        `${claimNumber} of ${was.uci}: ${code ?? message}`,
      );
    }
    expect(applied).toEqual({ ...preview, applied: true });
    expect(netOf(await this.world.look()) - netOf(before)).toBe(cents(applied.netChange));

    const { changes } = await staff.job('reprocess', filter);
    const stillToDo = changes.filter(({ code }) => code === null);
    expect(stillToDo.map(({ claimNumber, message }) => `${claimNumber}: ${message}`)).toEqual([]);
  }

  private someDayPast() {
    return addDays(this.world.today, -this.world.random.between(0, 45));
  }

  /** A change of reference data never moves money by itself. */
  private async load(kind, rows) {
    const before = this.world.rows;
    for (const row of rows) {
      this.world.note(kind, Object.values(row).join(' '));
      await this.world.staff.upload(`imports/${kind}`, csv([row]));
    }
    await this.world.look();
    this.world.expectUnchangedSince(before);
  }
}
