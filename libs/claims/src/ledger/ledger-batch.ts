import type { Claim } from '../claim';
import type { DecisionContext } from '../deciding/decision-context';

/** One line of a claim's history. */
export interface ClaimEvent {
  claimNumber: string;
  action: string;
  reason: string | null;
  note: string | null;
  summary: string;
  /** The claim had been finalized by then. */
  finalized: boolean;
}

/** A row that is new, or a claim as it was and as it now is. */
export interface LedgerEntry {
  before: Claim | undefined;
  after: Claim;
  event?: ClaimEvent | undefined;
}

/** A batch of work in memory. Each decision sees those before it; `Ledger.save` writes them, and a preview does not. */
export class LedgerBatch {
  readonly entries: LedgerEntry[] = [];

  constructor(readonly facts: DecisionContext) {}

  record(entry: LedgerEntry): void {
    this.entries.push(entry);
    this.swap(entry.before, entry.after);
  }

  /** Stops counting a claim that is about to be changed, so that its fellows are not decided against it. */
  setAside(claim: Claim): void {
    this.swap(claim, undefined);
  }

  putBack(claim: Claim): void {
    this.swap(claim, claim);
  }

  /** Takes back the entries after the first `length`. */
  undoTo(length: number): void {
    for (const { before, after } of this.entries.splice(length).reverse()) this.swap(after, before);
  }

  private swap(old: Claim | undefined, current: Claim | undefined): void {
    const { history, usage } = this.facts;
    if (old && !old.reversal) {
      history.remove(old);
      usage.free(old);
    }
    if (current && !current.reversal) {
      history.add(current);
      usage.take(current);
    }
  }
}
