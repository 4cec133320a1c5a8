import { dollars, total } from '../figures';
import { PRICE } from './contract';

// The payers that come before the board. Each of a story's `insurers` reports `by line`, `by claim`, or `denies` by line.
// A visit's `insured` has, for each in order, what it `paid` and what it left the client `owing`. The rest of a charge,
// whatever the provider makes that, is written off.

export const payerId = (order) => String(55551 + order);
/** What payers that report by claim pay for each day of a stay. */
export const PAID_A_DAY = 2000;

/** A payer that reports by claim pays every unit alike, so that its shares by charge are what it really paid. */
const PAID_A_UNIT = [1200, 400];

export function insure(insurers, units, dice) {
  let open = PRICE;
  return insurers.map((style, order) => {
    if (style === 'denies') return { style, paid: 0, owing: 0 };
    const reserved = insurers[order + 1] === 'by claim' ? PAID_A_UNIT[order + 1] : 0;
    const paid =
      style === 'by claim' ? PAID_A_UNIT[order] : Math.min(open - reserved, dice.pick([300, 1000, 1500, 2300]));
    open = Math.min(open - paid, style === 'by claim' ? open : reserved + dice.pick([0, 200, 600, 1500]));
    return { style, paid: paid * units, owing: style === 'by line' ? open * units : 0 };
  });
}

export function insuredWords({ insured }) {
  const words = ({ style, paid, owing }) =>
    style === 'denies'
      ? ' A payer denied it.'
      : ` A payer paid $${dollars(paid)} ${style}${style === 'by line' ? `, leaving $${dollars(owing)}` : ''}.`;
  return insured.map(words).join('');
}

/** What each payer made of these visits together. */
function summed(visits) {
  const sum = (order, field) => total(visits, ({ insured }) => insured[order][field]);
  return visits[0].insured.map(({ style }, order) => ({ style, paid: sum(order, 'paid'), owing: sum(order, 'owing') }));
}

export const paidBy = (visits, style) => total(summed(visits), (each) => (each.style === style ? each.paid : 0));
export const sharesByCharge = ({ lines }) => lines.length > 1 && paidBy(lines[0].sent.visits, 'by claim') > 0;

/** The facts that pricing needs. Only a last payer that priced the line sets a cap. */
export function coordination(visits) {
  const payers = summed(visits);
  const last = payers.at(-1);
  return {
    otherPaid: total(payers, ({ paid }) => paid),
    leftOwing: last?.style === 'by line' ? last.owing : undefined,
  };
}

/** The provider's account for a line: the payers' decisions on it, and what is `open` once those are posted. */
export function accountFor({ visits, billed }) {
  let open = billed;
  const decisions = summed(visits).flatMap(({ style, paid, owing }, order) => {
    const before = ['OA-23', billed - open];
    const writtenOff = style === 'by line' ? Math.max(0, open - paid - owing) : 0;
    const rest =
      style === 'denies'
        ? [['PR-204', open]]
        : [
            ['CO-45', writtenOff],
            ['PR-2', owing],
          ];
    open = Math.max(0, open - paid - writtenOff);
    return style === 'by claim' ? [] : [{ id: payerId(order), paid, adjustments: [before, ...rest] }];
  });
  return { decisions, open };
}

/** The other payers of a submission of these lines. */
export function payersOf(lines) {
  return summed(lines.flatMap(({ visits }) => visits)).map(({ paid }, order) => ({ id: payerId(order), paid }));
}
