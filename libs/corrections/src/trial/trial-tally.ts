import type { ClaimView } from '#claims';
import { formatMoney, parseMoney, required } from '#kernel';
import type { ChangeView } from '../change-view';
import type { ReprocessTotals } from '../reprocessing/tally';

export interface HeldDollars {
  claims: number;
  net: string;
}

export interface TrialReport extends ReprocessTotals {
  /** A hold changes no amount, but it keeps the claim's net from being paid. */
  held: HeldDollars;
  released: HeldDollars;
  /** The claims whose outcome or holds would change, and those that a rule would keep from changing. */
  changes: ChangeView[];
  /** How many more there are than `changes` lists. The totals cover all. */
  unlisted: number;
}

const isHeld = (claim: ClaimView | null): boolean => claim?.processing === 'H';

/** Adds to a reprocessing preview what someone weighing a policy looks for. */
export class TrialTally {
  private readonly changes: ChangeView[] = [];
  private readonly held = { claims: 0, net: 0 };
  private readonly released = { claims: 0, net: 0 };
  private unlisted = 0;

  constructor(private readonly mostListed = 1000) {}

  add(change: ChangeView): void {
    const { outcome, before, after } = change;
    // Every unfinalized claim would name the new version, which is no news.
    if (outcome === 'updated' && String(before?.holdReasons) === String(after?.holdReasons)) return;
    if (this.changes.length < this.mostListed) this.changes.push(change);
    else this.unlisted++;
    if (!after || isHeld(before) === isHeld(after)) return;
    const total = isHeld(after) ? this.held : this.released;
    total.claims++;
    total.net += required(parseMoney(after.net), 'an amount');
  }

  report(totals: ReprocessTotals): TrialReport {
    const view = ({ claims, net }: typeof this.held) => ({ claims, net: formatMoney(net) });
    return {
      ...totals,
      held: view(this.held),
      released: view(this.released),
      changes: this.changes,
      unlisted: this.unlisted,
    };
  }
}
