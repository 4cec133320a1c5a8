import { readRemittance } from '../auditor/read-x12';
import { Random } from '../random';
import { CLOSE, endsWeek, momentOf } from './calendar';
import { referenceFor } from './contract';
import { Lists } from './lists';
import { Mail } from './mail';
import { Product } from './product';
import { Provider } from './provider';
import { PROVIDER_STEPS } from './provider-steps';
import { Staff } from './staff';
import { STAFF_STEPS } from './staff-steps';
import { Story } from './story';
import { verdictOn } from './verdict';

export const STEPS = { ...PROVIDER_STEPS, ...STAFF_STEPS };

/** Staff may ask a provider to bill anew, and then look again. */
const PASSES = 3;
const ROUNDS_A_PASS = 30;

/** Each seed has habits of its own, so that rare steps come together in some. */
const weightOf = (kind, seed) => STEPS[kind].weight * new Random(`habit ${seed} ${kind}`).pick([1, 1, 3, 10]);

function castOf(story) {
  const staff = new Staff(story);
  return { story, staff, provider: new Provider(story), lists: new Lists(story, staff) };
}

/** Plays stories side by side. They share the calendar, the files and the weekly runs, and no member. */
class County {
  readonly api;
  readonly mail;
  now = momentOf(0);
  round = 0;
  runs = 0;
  private readonly casts;
  private readonly entries = [];
  private readonly remitted = new Set();
  /** How long each journal was at the last weekly run. */
  private readonly told = new Map();

  constructor(
    private readonly product,
    scripts,
  ) {
    this.api = product.api;
    this.mail = new Mail(product.api);
    this.casts = scripts.map((script, place) => castOf(new Story(script, place, this)));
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
      if (endsWeek(turn)) await this.weeklyRun();
    }
    await this.close();
    return stories.map((story) => {
      const { script, taken: steps, journal } = story;
      return { ...script, steps, journal, findings: story.broken ? [story.broken] : verdictOn(story, this.entries) };
    });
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
    const { story, staff } = cast;
    const { turn } = this.now;
    const step = story.script.steps.find((each) => each.turn === turn);
    if (!step) return;
    await story.look();
    const suited = Object.keys(STEPS).filter((kind) => STEPS[kind].targets(story, staff).length > 0);
    const kind =
      step.kind ??
      new Random(`kind ${story.seed} ${turn}`).weighted(suited.map((each) => [weightOf(each, story.seed), each]));
    if (!suited.includes(kind)) return;
    const dice = new Random(`step ${story.seed} ${turn}`);
    const { how = {} } = step;
    const targets = STEPS[kind].targets(story, staff);
    const target = targets[how.on] ?? dice.favorite(targets);
    story.taken.push({ ...step, kind });
    await STEPS[kind].play({ ...cast, dice, how }, target);
  }

  private async weeklyRun() {
    const busy = this.casts
      .map(({ story }) => story)
      .filter((story) => story.journal.length > (this.told.get(story) ?? 0));
    if (busy.length === 0) return;
    for (const story of busy) await story.script.meddle?.(story);
    await this.api.job('cycle');
    for (const { payment } of await this.api.list('remittances')) {
      if (this.remitted.has(payment)) continue;
      this.remitted.add(payment);
      const { claims } = await readRemittance(await this.api.text(`remittances/${payment}/835`));
      this.entries.push(...claims.map((claim) => ({ ...claim, run: this.runs })));
    }
    this.runs++;
    for (const story of busy) {
      story.tell('The weekly run.');
      this.told.set(story, story.journal.length);
    }
  }

  /** Late files come, providers mend what nobody has, and staff work their lists. */
  private async close() {
    await this.moveTo(CLOSE);
    await this.mail.deliver(CLOSE);
    let working = this.casts;
    for (let pass = 0; pass < PASSES; pass++) {
      for (let round = 1; round <= ROUNDS_A_PASS; round++) {
        await this.moveTo(CLOSE, pass * ROUNDS_A_PASS + round);
        const sent = await this.each((cast) => working.includes(cast) && cast.provider.catchUp());
        if (!sent.includes(true)) break;
        await this.mail.deliver(CLOSE);
      }
      await this.weeklyRun();
      await this.each((cast) => working.includes(cast) && cast.lists.work());
      working = working.filter(({ story }) => story.visits.some(({ askedFor }) => askedFor));
    }
    await this.weeklyRun();
  }
}

/**
 * Gives, for each script, the steps that were taken, the story in words, and what is wrong at its end.
 * A script's `meddle` is called with its story before each weekly run, to plant a fault.
 */
export async function play(scripts) {
  const product = await Product.start();
  try {
    return await new County(product, scripts).play();
  } finally {
    await product.stop();
  }
}
