import { Api } from './api';
import { Auditor } from './auditor/auditor';
import { addDays } from './figures';
import { Random } from './random';
import { BOARDS, membersOf, PROVIDERS, referenceFiles } from './region';

/** Late enough in the boards' year that a simulation crosses into the next. */
const FIRST_DAY = '2026-05-18';

export async function auditorOf(office) {
  const scopes = [...BOARDS.map(({ board }) => ({ board })), ...PROVIDERS.map(({ upi }) => ({ upi }))];
  const viewers = [];
  for (const scope of scopes) {
    viewers.push({ scope, api: new Api(await office.as('upi' in scope ? 'provider' : 'auditor', scope)) });
  }
  return new Auditor(new Api(await office.as('auditor')), viewers);
}

/** What the players of one simulation share: the dice, the date, their tokens, the ledger as last seen, and a journal. */
export class World {
  readonly members = membersOf(7);
  readonly providers = new Map();
  readonly journal = [];
  random;
  staff;
  auditor;
  today = FIRST_DAY;
  rows = [];
  /** The submissions last changed. Players come back to them, since mistakes hide in chains of changes. */
  lately = [];

  private constructor(private readonly office) {}

  static async open(office, seed) {
    const world = new World(office.on(FIRST_DAY));
    world.random = new Random(seed);
    world.staff = new Api(await office.as(['admin', 'finance']));
    for (const [kind, content] of referenceFiles(world.random, world.members)) {
      await world.staff.upload(`imports/${kind}`, content);
    }
    for (const { upi } of PROVIDERS) world.providers.set(upi, new Api(await office.as('provider', { upi })));
    world.auditor = await auditorOf(office);
    return world;
  }

  wait(days) {
    this.today = addDays(this.today, days);
    this.office.on(this.today);
  }

  async look() {
    this.rows = await this.staff.list('claims');
    return this.rows;
  }

  /** Of the ledger as last seen. Jest compares long lists slowly, so it is asked only to show a difference. */
  expectUnchangedSince(before) {
    if (JSON.stringify(this.rows) !== JSON.stringify(before)) expect(this.rows).toEqual(before);
  }

  touched(control) {
    this.lately = [control, ...this.lately].slice(0, 4);
  }

  /** One of the items, and about every other time one that belongs to a submission changed lately. */
  choose(items, controlOf) {
    const warm = items.filter((item) => this.lately.includes(controlOf(item)));
    return this.random.pick(warm.length > 0 && this.random.chance(50) ? warm : items);
  }

  note(kind, story) {
    this.journal.push({ kind, text: `${this.today} ${kind}: ${story}` });
  }
}
