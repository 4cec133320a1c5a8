import type { ClaimView } from '#claims';
import { formatMoney, NO_CENTS, parseMoney, plus, required } from '#kernel';
import type { ChangeView } from '../change-view';
import type { ReprocessTotals } from '../reprocessing/reprocess-tally';

export interface HeldDollars {
  claims: number;
  net: string;
}

export interface TrialTotals extends ReprocessTotals {
  /** A hold changes no amount, but it keeps the claim's net from being paid. */
  held: HeldDollars;
  released: HeldDollars;
}

const isHeld = (claim: ClaimView | null): boolean => claim?.processing === 'H';

/** Every unfinalized claim would be updated to name the new version, which is no news. */
export function isNews({ outcome, before, after }: ChangeView): boolean {
  return outcome !== 'updated' || String(before?.holdReasons) !== String(after?.holdReasons);
}

/** Adds the holds to the totals of a reprocessing preview. */
export class TrialTally {
  private readonly held = { claims: 0, net: NO_CENTS };
  private readonly released = { claims: 0, net: NO_CENTS };

  add({ before, after }: ChangeView): void {
    if (!after || isHeld(before) === isHeld(after)) return;
    const total = isHeld(after) ? this.held : this.released;
    total.claims++;
    total.net = plus(total.net, required(parseMoney(after.net), 'an amount'));
  }

  totals(preview: ReprocessTotals): TrialTotals {
    const view = ({ claims, net }: typeof this.held) => ({ claims, net: formatMoney(net) });
    return { ...preview, held: view(this.held), released: view(this.released) };
  }
}
