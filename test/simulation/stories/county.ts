import { readRemittance } from '../auditor/read-x12';
import { Random } from '../random';
import { Bank } from './bank';
import { CLOSE, endsWeek, momentOf } from './calendar';
import { CheckDesk } from './check-desk';
import { referenceFor } from './contract';
import { DESK_STEPS } from './desk-steps';
import { ENROLLMENT_STEPS } from './enrollment-steps';
import { Facility } from './facility';
import { Lists } from './lists';
import { Mail } from './mail';
import { MedicaidDesk } from './medicaid-desk';
import { PolicyDesk } from './policies/policy-desk';
import { POLICY_STEPS } from './policies/policy-steps';
import { Product } from './product';
import { Provider } from './provider';
import { PROVIDER_STEPS } from './provider-steps';
import { Staff } from './staff';
import { STAFF_STEPS } from './staff-steps';
import { State } from './state';
import { STATE_STEPS } from './state-steps';
import { STAY_STEPS } from './stay-steps';
import { Story } from './story';
import { verdictsOn } from './verdicts/verdicts';

export const STEPS = {
  ...PROVIDER_STEPS,
  ...STAFF_STEPS,
  ...STAY_STEPS,
  ...ENROLLMENT_STEPS,
  ...STATE_STEPS,
  ...DESK_STEPS,
  ...POLICY_STEPS,
};

/** Staff may ask a provider to bill anew, or send the state a claim again, and then look again. */
const PASSES = 6;
const ROUNDS_A_PASS = 30;

/** Each seed has habits of its own, so that rare steps come together in some. */
const weightOf = (kind, seed) => STEPS[kind].weight * new Random(`habit ${seed} ${kind}`).pick([1, 1, 3, 10]);

function castOf(story) {
  const staff = new Staff(story);
  const policyDesk = new PolicyDesk(story);
  const billers = { provider: new Provider(story), facility: new Facility(story) };
  return {
    story,
    staff,
    ...billers,
    policyDesk,
    lists: new Lists(story, staff, policyDesk),
    state: new State(story),
    desk: new CheckDesk(story),
  };
}

/** Plays stories side by side. They share the calendar, the files, the weekly runs and the extracts, and no member. */
class County {
  readonly api;
  readonly mail;
  now = momentOf(0);
  round = 0;
  runs = 0;
  readonly bank = new Bank(this);
  readonly medicaid;
  readonly casts;
  /** The claims on all 835s, each with its provider and the count of weekly runs before its own. */
  readonly entries = [];
  /** Each 835 as it was read, with its `payment` and provider. */
  readonly statements = [];
  /** The text of each 835, by its payment, in the order of issue. */
  readonly remittances = new Map();
  /** How long each journal was at the last weekly run. */
  private readonly told = new Map();

  constructor(
    readonly product,
    scripts,
  ) {
    this.api = product.api;
    this.mail = new Mail(product.api);
    this.casts = scripts.map((script, place) => castOf(new Story(script, place, this)));
    this.medicaid = new MedicaidDesk(this, this.casts);
  }

  stateOf({ place }) {
    return this.casts[place].state;
  }

  async play() {
    const stories = this.casts.map(({ story }) => story);
    await this.moveTo(0);
    for (const [kind, content] of referenceFor(stories)) await this.api.upload(`imports/${kind}`, content);
    for (let turn = 0; turn < CLOSE; turn++) {
      await this.moveTo(turn);
      await this.mail.deliver(turn);
      await this.each((cast) => this.step(cast));
      await this.mail.deliver(turn);
      await this.hearFromState();
      if (endsWeek(turn)) await this.weeklyRun();
    }
    await this.close();
    const verdicts = await verdictsOn(this);
    const outcomes = stories.map(({ script, taken: steps, journal }, place) => ({
      ...script,
      steps,
      journal,
      findings: verdicts[place],
    }));
    return { outcomes, remittances: [...this.remittances.values()], extracts: [...this.medicaid.extracts.values()] };
  }

  private async moveTo(turn, round = 0) {
    Object.assign(this, { now: momentOf(turn, round), round });
    await this.product.on(this.now.date);
  }

  /** An error, such as a 500, ends one story and no other. */
  private async each(work) {
    const results = [];
    for (const cast of this.casts.filter(({ story }) => !story.broken)) {
      try {
        results.push(await work(cast));
      } catch (error) {
        cast.story.broken = `ERROR: ${error.message}`;
      }
    }
    return results;
  }

  private async step(cast) {
    const { story, desk } = cast;
    const { turn } = this.now;
    const step = story.script.steps.find((each) => each.turn === turn);
    if (!step) return;
    await Promise.all([story.look(), desk.look()]);
    const suited = Object.keys(STEPS).filter((kind) => STEPS[kind].targets(story, cast).length > 0);
    const kind =
      step.kind ??
      new Random(`kind ${story.seed} ${turn}`).weighted(suited.map((each) => [weightOf(each, story.seed), each]));
    if (!suited.includes(kind)) return;
    const dice = new Random(`step ${story.seed} ${turn}`);
    const { how = {} } = step;
    const targets = STEPS[kind].targets(story, cast);
    const target = targets[how.on] ?? dice.favorite(targets);
    story.taken.push({ ...step, kind });
    await STEPS[kind].play({ ...cast, dice, how }, target);
  }

  private async hearFromState() {
    await this.medicaid.post();
    await this.each(({ provider }) => provider.askAfterWaiting());
  }

  private async weeklyRun() {
    const busy = this.casts.filter(
      ({ story, desk }) => story.journal.length > (this.told.get(story) ?? 0) || desk.isAwaited,
    );
    if (busy.length === 0) return;
    for (const cast of busy) await cast.story.script.meddle?.(cast);
    const { troubles } = await this.api.job('cycle');
    if (troubles.length > 0) throw new Error(`The weekly run failed: ${JSON.stringify(troubles)}`);
    const desks = new Map(
      this.casts.filter(({ desk }) => desk.isOwn).map(({ story, desk }) => [story.biller.upi, desk]),
    );
    if (await this.bank.writeChecks(desks)) await this.api.job('remit');
    await this.readRemittances();
    this.runs++;
    for (const { story } of busy) {
      story.tell('The weekly run.');
      this.told.set(story, story.journal.length);
    }
    await this.medicaid.extract();
    await this.hearFromState();
  }

  private async readRemittances() {
    const fresh = (await this.api.list('remittances')).filter(({ payment }) => !this.remittances.has(payment));
    for (const { payment, upi } of fresh.toSorted((a, b) => a.payment - b.payment)) {
      this.remittances.set(payment, await this.api.text(`remittances/${payment}/835`));
      const statement = await readRemittance(this.remittances.get(payment));
      this.statements.push({ ...statement, payment, upi });
      this.entries.push(...statement.claims.map((claim) => ({ ...claim, upi, run: this.runs })));
    }
  }

  /** Late files and answers come, providers mend what nobody has, and staff work their lists. */
  private async close() {
    await this.moveTo(CLOSE);
    await this.mail.deliver(CLOSE);
    await this.medicaid.post();
    await this.medicaid.extract();
    await this.medicaid.workItems();
    await this.hearFromState();
    for (let pass = 0; ; pass++) {
      for (let round = 1; round <= ROUNDS_A_PASS; round++) {
        await this.moveTo(CLOSE, pass * ROUNDS_A_PASS + round);
        const sent = await this.each(
          ({ story, provider, facility }) => (provider.catchUp() || facility.catchUp()) && (story.unsettled = true),
        );
        if (!sent.includes(true)) break;
        await this.mail.deliver(CLOSE);
      }
      await this.weeklyRun();
      if (pass === PASSES) break;
      const worked = await this.each(({ story, lists }) => story.unsettled && lists.work().then(() => true));
      if (!worked.includes(true)) break;
    }
    await this.each(({ desk }) => desk.settle());
    await this.bank.collect();
  }
}

/**
 * Gives the 835s, the 837s to the state, and each script's outcome: the steps that were taken, the story in words, and
 * what is wrong at its end. A script's `meddle` is called with its cast before each weekly run, to plant a fault.
 */
export async function play(scripts) {
  const product = await Product.start();
  try {
    return await new County(product, scripts).play();
  } finally {
    await product.stop();
  }
}
