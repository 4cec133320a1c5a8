import { createHash } from 'node:crypto';
import { Refusal } from '#kernel';
import type { TransactionSet } from '#x12';

const MOST_ENVELOPES = 100_000;

export interface Destination {
  board: string;
  test: boolean;
}

/** What the first pass learned that the second needs: which sets stand, and whose they are. */
export class Verdicts {
  /** Something was rejected, or is answered afresh each time. */
  open = false;
  private readonly destinations = new Map<number, Destination>();
  private readonly rejectedSets = new Set<number>();
  private readonly hash = createHash('sha256');

  addSet(ordinal: number, accepted: boolean): void {
    if (accepted) return;
    this.open = true;
    this.hash.update(`set ${ordinal};`);
    if (this.rejectedSets.add(ordinal).size > MOST_ENVELOPES) throw tooMany('faulty transaction sets');
  }

  /** `destination` is null for one that is rejected. */
  addInterchange(ordinal: number, destination: Destination | null): void {
    if (ordinal > MOST_ENVELOPES) throw tooMany('interchanges');
    this.open ||= !destination || destination.test;
    this.hash.update(`interchange ${destination?.board};`);
    if (destination) this.destinations.set(ordinal, destination);
  }

  /** Undefined for a set that is rejected, itself or with its interchange. */
  destinationOf(set: TransactionSet): Destination | undefined {
    return this.rejectedSets.has(set.ordinal) ? undefined : this.destinations.get(set.group.interchange.ordinal);
  }

  has(kind: 'test' | 'production'): boolean {
    return [...this.destinations.values()].some(({ test }) => test === (kind === 'test'));
  }

  digest(): string {
    return this.hash.copy().digest('hex');
  }
}

function tooMany(what: string): Refusal {
  const message = `The file holds more than 100,000 ${what}. Split it into smaller files.`;
  return new Refusal('TOO_MANY_ENVELOPES', message, 'tooLarge');
}
