import { addDays, total } from '../../figures';
import { FEE_SCALE, LICENSED_ON, MINUTES } from './policy';

// What a service earns under a story's policies, after those that were granted before it.
// A service is `{ upi, date, letter, modifiers, units }`, and all of them are one client's.

const percentOf = (amount, percent) => Math.round((amount * percent) / 100);
const monthOf = (date) => date.slice(0, 7);
const PERIODS = { month: monthOf, week: (date) => addDays(date, -new Date(date).getUTCDay()) };

/** The contract that the claim names, or else the first that has a rate. */
export function contractFor({ particulars, rates }, { letter }) {
  return (
    particulars.program ?? (rates.some((row) => row.owner !== 'youth' && row.letter === letter) ? 'main' : 'youth')
  );
}

/** In hundredths of a cent, for the unit that is the `nth` of its day. */
function unitPrice(policy, service, nth) {
  const level = service.date < LICENSED_ON ? 'TRAINEE' : 'LICENSED';
  const fitting = policy.rates.filter(
    (row) =>
      row.letter === service.letter &&
      row.modifiers.every((modifier) => service.modifiers.includes(modifier)) &&
      (row.level ?? level) === level &&
      (row.places?.includes(policy.particulars.place) ?? true) &&
      nth > (row.after ?? 0),
  );
  const own = fitting.filter(({ owner }) => owner === contractFor(policy, service));
  const rank = (row) => 4 * row.modifiers.length + (row.level ? 2 : 0) + (row.places ? 1 : 0);
  const [{ rate }] = (own.length > 0 ? own : fitting.filter(({ owner }) => owner === 'schedule')).toSorted(
    (a, b) => rank(b) - rank(a) || a.rate - b.rate,
  );
  return rate * (own.length > 0 ? 100 : policy.percent);
}

function priceOf(policy, service, units, granted) {
  const sameDay = granted.filter((each) => ['upi', 'date', 'letter'].every((field) => each[field] === service[field]));
  const before = total(sameDay, (each) => each.units);
  const prices = Array.from({ length: units }, (_, index) => unitPrice(policy, service, before + index + 1));
  return Math.round(total(prices, Number) / 100);
}

/** The most `units` and `allowed` cents that a limit leaves the service. */
function roomUnder({ letters, period, per, measure, most }, service, granted) {
  if (!letters.includes(service.letter)) return {};
  const counted = granted.filter(
    ({ letter, date, upi }) =>
      letters.includes(letter) &&
      PERIODS[period](date) === PERIODS[period](service.date) &&
      (per === 'member' || upi === service.upi),
  );
  const left = (used) => Math.max(0, most - total(counted, used));
  if (measure === 'dollars') return { allowed: left(({ allowed }) => allowed) };
  if (measure === 'units') return { units: left(({ units }) => units) };
  if (measure === 'minutes')
    return { units: Math.floor(left(({ units, letter }) => units * MINUTES[letter]) / MINUTES[service.letter]) };
  return new Set([service, ...counted].map(({ date }) => date)).size > most ? { units: 0 } : {};
}

function clientShare({ means }, service, allowed, granted) {
  if (!means) return 0;
  const sizes = FEE_SCALE.map(({ household }) => household);
  const size = sizes.find((each) => each >= means.household) ?? sizes.at(-1);
  const band = FEE_SCALE.find(({ household, upTo }) => household === size && means.income <= upTo);
  const owed = total(granted, ({ date, share }) => (monthOf(date) === monthOf(service.date) ? share : 0));
  return Math.min(percentOf(allowed, band.percent), (means.cap ?? band.cap ?? Infinity) - owed);
}

/** `payable` are all of the client's services that pay in the end, since a conflict does not turn on their order. */
export function isInConflict({ conflicts }, service, payable) {
  return conflicts.some(({ letter, kind, others, scope, except }) => {
    if (letter !== service.letter || service.modifiers.includes(except)) return false;
    const isThere = payable.some(
      (other) =>
        others.includes(other.letter) &&
        other.date === service.date &&
        (scope === 'member' || other.upi === service.upi),
    );
    return isThere === (kind === 'excludes');
  });
}

/** The service with its covered `units`, what is `allowed` for them, the client's `share`, and its `net` before any ceiling. */
export function grantOf(policy, service, granted) {
  const rooms = policy.limits.map((limit) => roomUnder(limit, service, granted));
  const least = (field, amount) => Math.min(amount, ...rooms.map((room) => room[field] ?? Infinity));
  const units = least('units', service.units);
  const allowed = least('allowed', priceOf(policy, service, units, granted));
  const share = clientShare(policy, service, allowed, granted);
  return { ...service, units, allowed, share, net: allowed - share - percentOf(allowed - share, policy.withhold) };
}
