import { dollars, groups, total, unique } from '../../figures';
import { isOwed, serviceOf } from '../chart';
import { contractFor, grantOf, isInConflict } from '../policies/earnings';
import { paidOn, piecesOf } from './visits';

const keyOf = (each) => `${each.upi} ${serviceOf(each)}`;
const sumOf = (draws) => total(draws, ({ amount }) => amount);

/** Each service that was given or paid, with the `units` that are owed and what the 835s `paid`. */
function servicesOf(story, entries) {
  const at = (biller, visits) => visits.filter(isOwed).map((visit) => ({ ...visit, upi: biller.upi }));
  const given = groups([...at(story.biller, story.visits), ...at(story.neighbour, story.elsewhere)], keyOf);
  const payments = groups(entries, keyOf);
  return unique([...given.keys(), ...payments.keys()]).map((key) => {
    const [visits, reported] = [given.get(key) ?? [], payments.get(key) ?? []];
    const { upi, uci, date, procedure, modifier } = visits[0] ?? reported[0];
    const values = { uci, date, procedure, modifier };
    return {
      ...{ ...values, key, upi, letter: story.letterOf(procedure), modifiers: modifier.split(' ') },
      name: story.words(values) + (upi === story.biller.upi ? '' : ' at the neighbour'),
      ...{ units: total(visits, ({ units }) => units), paid: paidOn(reported), pieces: piecesOf(reported) },
    };
  });
}

/** The allocations that may pay a service. With none, it has no ceiling. */
function covering({ policy }, service) {
  const isCapped = contractFor(policy, service) === policy.contract;
  return policy.allocations.filter(({ to = service.date }) => isCapped && service.date <= to);
}

/**
 * Limits, tiers and the monthly cap favour the claim that came first, and corrections reorder claims. So the payments
 * are right if some order of the client's services gives every one of them, to the cent.
 */
function* clientFindings(policy, services, isOutOfRoom) {
  const payable = services.filter(({ paid }) => paid > 0);
  const grant = (service, granted) =>
    isInConflict(policy, service, payable) ? { net: 0 } : grantOf(policy, service, granted);
  const fitsSomeOrder = (rest, granted) =>
    rest.length === 0 ||
    rest.some((service, index) => {
      const next = grant(service, granted);
      const fits = service.paid === next.net || (service.paid < next.net && isOutOfRoom(service));
      return fits && fitsSomeOrder(rest.toSpliced(index, 1), service.paid > 0 ? [...granted, next] : granted);
    });
  if (fitsSomeOrder(services, [])) return;

  const granted = [];
  const earned = services.map((service) => {
    const next = grant(service, granted);
    if (next.net > 0) granted.push(next);
    return { ...service, net: isOutOfRoom(service) ? Math.min(next.net, service.paid) : next.net };
  });
  const figures = earned.map(({ name, net, paid }) => `${name} earns $${dollars(net)} and is paid $${dollars(paid)}`);
  const rule = total(earned, ({ paid, net }) => paid - net) > 0 ? 'OVERPAID' : 'UNDERPAID';
  yield `${rule}: no order of the services gives these payments. In one, ${figures.join('; ')}`;
}

function* fundFindings(story, { draws, left }, services, roomIn) {
  for (const allocation of story.policy.allocations) {
    const [{ fund }, room] = [allocation, roomIn(allocation)];
    if (room < 0) yield `OVERDRAWN: claims draw $${dollars(-room)} more than the ${fund} has`;
    else if (room !== left[fund])
      yield `FUND_BOOKS: the ${fund} has $${dollars(room)} left, and the books show $${dollars(left[fund])}`;
  }
  for (const service of services) {
    const own = draws.filter(({ claim }) => keyOf(claim) === service.key);
    const allocations = covering(story, service);
    const due = allocations.length > 0 ? service.paid : 0;
    if (sumOf(own) !== due || own.some(({ fund }) => allocations.every((each) => each.fund !== fund)))
      yield `FUND_BOOKS: ${service.name} should draw $${dollars(due)} on the funds for its day, and draws ${own.map(({ fund, amount }) => `$${dollars(amount)} on the ${fund}`).join(' and ') || 'nothing'}`;
    const [first] = allocations;
    if (first && roomIn(first) > 0 && own.some(({ fund }) => fund !== first.fund))
      yield `WRONG_FUND: ${service.name} draws on a later fund, though the ${first.fund} has room`;
  }
}

/** Each service is paid what the policies give it. One may have less only when its allocations are all drawn. */
export function* policyFindings({ story, policyDesk }, entries) {
  const services = servicesOf(story, entries);
  const roomIn = ({ fund, amount }) => amount - sumOf(policyDesk.draws.filter((draw) => draw.fund === fund));
  const isOutOfRoom = (service) =>
    covering(story, service).length > 0 && covering(story, service).every((each) => roomIn(each) <= 0);
  for (const own of groups(services, ({ uci }) => uci).values()) yield* clientFindings(story.policy, own, isOutOfRoom);
  for (const { name, pieces } of services.filter((each) => each.pieces.length > 1))
    yield `PAID_IN_PIECES: ${name} is paid on ${pieces.join(' and ')}`;
  yield* fundFindings(story, policyDesk, services, roomIn);
}
