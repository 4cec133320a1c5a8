import { type Cents, least, leftOf, minus, negate, NO_CENTS, plus, shareOut, sum, totalOf } from '#kernel';
import type { OtherPayer, PayerAdjustment, PooledShare } from './submission';

/** One payer's SVDs for one line. */
export interface LinePayment {
  paid: Cents;
  adjustments: PayerAdjustment[];
  /** SVD06. */
  bundledInto: number | null;
}

/** What one payer reported for a submission. */
export interface ReportedFigures {
  /** `AMT*D`. */
  paid: Cents | null;
  adjustments: PayerAdjustment[];
  /** For each line, in order. */
  lines: (LinePayment | undefined)[];
}

export type LineFigures = Pick<OtherPayer, 'paid' | 'adjustments' | 'outcome' | 'shares'>;

const WHOLE_SUBMISSION = 0;
/** Deductibles, coinsurance and copays: a payer that charges one has priced the service. */
const COST_SHARING = new Set('1 2 3 66 241 247 248'.split(' '));
/** What a payer cuts from a service that it accepts. */
const PRICE_CUTS = new Set('23 45 59 253'.split(' '));

export function owedByClient(adjustments: readonly PayerAdjustment[]): Cents {
  return leftOf(totalOf(adjustments.filter(({ group }) => group === 'PR')), NO_CENTS);
}

/** Figures that give no adjustment at all say too little to be wrong. */
export function balances({ paid, adjustments, lines }: ReportedFigures, billed: readonly Cents[]): boolean {
  if (!lines.some(Boolean))
    return paid === null || adjustments.length === 0 || sum(billed) - totalOf(adjustments) === paid;
  const byLine = minus(sum(lines.map((line) => line?.paid ?? NO_CENTS)), totalOf(adjustments));
  return (
    (paid === null ? byLine >= 0 : byLine === paid) &&
    lines.every((line, at) => !line || line.paid + totalOf(line.adjustments) === billed[at])
  );
}

/** Puts a payer's figures on the lines: by its SVDs, with what is left shared by billed amount. */
export function figuresByLine(reported: ReportedFigures, billed: readonly Cents[]): LineFigures[] {
  const { lines, adjustments } = reported;
  const byLine = lines.some(Boolean);
  const own = lines.map((line) => line?.paid ?? NO_CENTS);
  const total = reported.paid ?? (byLine ? leftOf(sum(own), totalOf(adjustments)) : null);
  const weights = billed.map((amount) => Math.max(amount, 0));
  const added = shareOut(leftOf(total ?? NO_CENTS, sum(own)), weights);
  const taken = takenFrom(own, leftOf(sum(own), total ?? NO_CENTS), weights);
  // An adjustment of the whole claim falls where it lowered the payment.
  const shared = adjustments.map(({ amount }) => sharesOf(amount, sum(taken) > 0 ? taken : weights));
  const accounted = total !== null && balances(reported, billed);

  return lines.map((line, at) => {
    const ofClaim = adjustments.map((each, index) => ({ ...each, amount: shared[index]?.[at] ?? NO_CENTS }));
    const all = [...(line?.adjustments ?? []), ...ofClaim].filter(({ amount }) => amount !== 0);
    const extra = added[at] ?? NO_CENTS;
    const paid = minus(plus(own[at] ?? NO_CENTS, extra), taken[at] ?? NO_CENTS);
    const bundle = line?.bundledInto ?? (lines.some((other) => other?.bundledInto === at + 1) ? at + 1 : null);
    const shares: PooledShare[] = [];
    if (bundle !== null)
      shares.push({ pool: bundle, paid: minus(paid, extra), owed: owedByClient(line?.adjustments ?? []) });
    if (lines.length > 1 && (sum(added) > 0 || owedByClient(adjustments) > 0))
      shares.push({ pool: WHOLE_SUBMISSION, paid: extra, owed: owedByClient(ofClaim) });

    const denied = bundle === null && paid === 0 && isDenial(all);
    const priced = accounted && (byLine ? line !== undefined : adjustments.length > 0);
    const outcome = denied ? 'denied' : priced ? 'priced' : 'unknown';
    return { paid: total === null ? null : paid, adjustments: all, outcome, shares };
  });
}

function isDenial(adjustments: readonly PayerAdjustment[]): boolean {
  return !adjustments.some(({ code }) => COST_SHARING.has(code)) && denialsAmong(adjustments).length > 0;
}

/** The reasons that refuse a service, and do not merely price it. The largest is first. */
export function denialsAmong(adjustments: readonly PayerAdjustment[]): PayerAdjustment[] {
  return adjustments.filter(({ code }) => !PRICE_CUTS.has(code)).sort((a, b) => b.amount - a.amount);
}

function sharesOf(amount: Cents, weights: readonly number[]): Cents[] {
  return amount < 0 ? shareOut(negate(amount), weights).map(negate) : shareOut(amount, weights);
}

/** Shares a cut by weight, and passes on what a line's payment cannot bear. */
function takenFrom(paid: readonly Cents[], cut: Cents, weights: readonly number[]): Cents[] {
  let taken = paid.map(() => NO_CENTS);
  while (sum(taken) < cut) {
    const left = paid.map((amount, at) => minus(amount, taken[at] ?? NO_CENTS));
    const shares = shareOut(
      minus(cut, sum(taken)),
      left.map((amount, at) => (amount > 0 ? Math.max(weights[at] ?? 0, 1) : 0)),
    );
    taken = taken.map((amount, at) => plus(amount, least(shares[at] ?? NO_CENTS, left[at] ?? NO_CENTS)));
  }
  return taken;
}
