import { createHash } from 'node:crypto';

/** One seed, as `17`, a range, as `100-130`, or several of these with commas between. */
export function seedsIn(text) {
  return text.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    if (!/^\d+(-\d+)?$/.test(range) || last < first) throw new Error(`"${range}" is no seed or range of seeds.`);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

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

  /** The same named item, whichever others come and go. */
  favorite(items) {
    const rank = ({ name }) => new Random(`${this.seed} ${name}`).fraction();
    return items.toSorted((a, b) => rank(a) - rank(b))[0];
  }

  shuffled(items) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }
}
