import { total, unique } from '../figures';
import { PRICE, topRate } from './contract';
import { sharesByCharge } from './insurers';
import { priced } from './worth';

// What really happened, and how far a billed line is from it. Nothing here looks at the product.
//
// A visit is `{ name, uci, date, procedure, modifier, units, given, refused, insured }`. One that was not `given` is only in the billing
// system. One is `refused` while the board's staff stand by a denial of it. `insured` is what other payers made of it.
// A line's values are `{ visits, uci, date, procedure, modifier, units, billed }`. Several modifiers are sorted, with spaces.

export const isOwed = ({ given, refused }) => given && !refused;
export const serviceOf = ({ uci, date, procedure, modifier }) => `${uci} ${date} ${procedure} ${modifier}`;

/** The values of one line that bills these visits, which share a client, date, procedure and modifier. */
export function rightValues(visits) {
  const [{ uci, date, procedure, modifier }] = visits;
  const units = total(visits, (visit) => visit.units);
  return { uci, date, procedure, modifier, units, billed: units * PRICE };
}

/** A provider may charge what it likes, so a charge is wrong only when it would cut the payment. */
export function wrongFields(values, visits = values.visits) {
  const right = rightValues(visits);
  const wrong = ['uci', 'date', 'modifier', 'units'].filter((field) => values[field] !== right[field]);
  return values.billed < right.units * topRate(right.modifier) ? [...wrong, 'billed'] : wrong;
}

export const isPlace = (field) => field === 'uci' || field === 'date';
export const only = (values, fields) => Object.fromEntries(fields.map((field) => [field, values[field]]));

/**
 * The mistakes in a version of a line that the board's staff have not mended. They cannot mend a line on which other
 * payers' figures rest, if it bills too little or decides each line's share.
 */
export function unmended(line, values) {
  const wrong = wrongFields({ ...values, ...line.mendedByStaff });
  const right = rightValues(values.visits);
  const misleads = sharesByCharge(line.bill)
    ? values.billed !== right.billed
    : values.visits[0].insured.length > 0 && (values.billed < right.billed || values.units < right.units);
  return misleads ? unique([...wrong, ...wrongFields(values), 'billed']) : wrong;
}

/**
 * Staff's value stands until the provider sends another for that field. If that one is wrong and would pay more, the
 * product must hold the claim, so nobody else is left to mend it. Other payers and policies may keep it from paying more.
 */
export function receiveVersion(story, line, values) {
  const { received: last, mendedByStaff } = line;
  line.received = values;
  if (!last) return;
  const changed = Object.keys(mendedByStaff).filter((field) => values[field] !== last[field]);
  const before = { ...last, ...mendedByStaff };
  const after = { ...values, ...mendedByStaff, ...only(values, changed) };
  const payment = (version) => priced(story.termsOf(version), version).net;
  const mustBeHeld =
    story.insurers.length === 0 &&
    !story.policy &&
    payment(after) > payment(before) &&
    after.units > rightValues(values.visits).units;
  const stays = (field) =>
    values.visits === last.visits && (!changed.includes(field) || (mustBeHeld && field === 'units'));
  line.mendedByStaff = only(mendedByStaff, Object.keys(mendedByStaff).filter(stays));
}
