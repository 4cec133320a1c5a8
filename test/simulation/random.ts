import { createHash } from 'node:crypto';

/** The same seed gives the same draws, on any machine. */
export class Random {
  private draws = 0;

  constructor(readonly seed) {}

  private fraction() {
    return createHash('sha256').update(`${this.seed} ${this.draws++}`).digest().readUInt32BE() / 2 ** 32;
  }

  /** Both ends included. */
  between(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(percent) {
    return this.fraction() * 100 < percent;
  }

  /** Undefined from an empty list. */
  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  /** From `[weight, item]` pairs. */
  weighted(pairs) {
    return this.pick(pairs.flatMap(([weight, item]) => Array(weight).fill(item)));
  }

  shuffled(items) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }
}
