import { cents, dollars } from '../figures';
import { BOARDS, csv } from '../region';

/** The finance office, and the county auditor who writes one board's checks in their own time. */
export class Finance {
  private numbers = 700_000;

  constructor(private readonly world) {}

  async cycle(scope = {}) {
    this.world.note('cycle', scope['board'] ?? 'every board');
    await this.world.staff.job('cycle', scope);
  }

  cycleOneBoard() {
    return this.cycle({ board: this.world.random.pick(BOARDS).board });
  }

  /** Leaves the week part done, so that corrections fall between its steps. */
  async takeOneStep() {
    const { random, staff } = this.world;
    const step = random.pick(['ap/finalize', 'ap/finalize', 'ap/register', 'ap/post', 'remit']);
    this.world.note('weekly step', step);
    const answer = await staff.post(step);
    if (answer.state) await staff.outcome(answer);
  }

  /** The checks come back for some payments only, and not in the order of the registers. */
  async returnChecks(percent = 60) {
    const { random, staff } = this.world;
    const waiting = await staff.list('payments', { status: 'registered', board: '48B' });
    const checks = waiting
      .filter(({ amount }) => cents(amount) > 0 && random.chance(percent))
      .map(({ payment }) => ({ payment, check_number: ++this.numbers, check_date: this.world.today }));
    if (checks.length === 0) return;
    this.world.note('auditor checks', checks.map(({ payment }) => payment).join());
    await staff.upload('ap/checks', csv(checks));
  }

  async settleBalance() {
    const { random, staff } = this.world;
    const balance = random.pick((await staff.list('balances')).filter(({ owed }) => cents(owed) > 0));
    if (!balance) return;
    const { board, upi, owed } = balance;
    const amount = random.chance(40) ? owed : dollars(random.between(1, cents(owed)));
    const [kind, body] = random.chance(60) ? ['refunds', { checkNumber: `R${++this.numbers}` }] : ['write-offs', {}];
    this.world.note(kind, `${amount} of ${owed}, ${upi} to ${board}`);
    await staff.post(`balances/${board}/${upi}/${kind}`, { amount, ...body });
  }
}
