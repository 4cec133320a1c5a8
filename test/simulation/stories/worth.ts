import { total } from '../figures';

// What a service earns. A new rule of pricing is one more step here, and a new cap across services one more pool.

/** Each step gives the most that is still payable, from what the step before left. */
const STEPS = Object.entries({
  allowed: (left, { rates }, { units, modifier }) => Math.min(left, units * rates[modifier]),
  afterOtherPayers: (left, _, { otherPaid = 0 }) => Math.max(0, left - otherPaid),
  withinWhatIsOwed: (left, _, { leftOwing = Infinity }) => Math.min(left, leftOwing),
  net: (left, { withhold }) => left - Math.round((left * withhold) / 100),
});

/** What is left after each step, by its name. With no terms, nothing covers the service. */
export function priced(terms, service) {
  let left = terms ? (service.billed ?? Infinity) : 0;
  return Object.fromEntries(STEPS.map(([name, step]) => [name, (left = terms ? step(left, terms, service) : 0)]));
}

/**
 * A pool is `{ room, worths }`: services that share a cap on their count. Which of them fit depends on the order in which
 * they were billed, so the count is known, and the money only between bounds.
 */
export function earnedWithin(pools) {
  const fitting = (order) => pools.flatMap(({ room, worths }) => worths.toSorted(order).slice(0, room));
  const [cheapest, dearest] = [fitting((a, b) => a - b), fitting((a, b) => b - a)];
  return { count: cheapest.length, least: total(cheapest, Number), most: total(dearest, Number) };
}
