import { dollars, familyOf, groups, total, unique } from '../../figures';
import { isOwed, rightValues, serviceOf } from '../chart';
import { accountFor, coordination, paidBy } from '../insurers';
import { isPaying } from '../story';
import { priced } from '../worth';

export const paidOn = (entries) => total(entries, ({ paid }) => paid);
/** The numbers of the claims that still pay. */
export const piecesOf = (entries) =>
  [...groups(entries, ({ number }) => number)].filter(([, same]) => paidOn(same) !== 0).map(([number]) => number);

/** The lines that stand behind the claim that pays for a service. */
function linesPaying(story, service) {
  const payer = story.claims.find((claim) => isPaying(claim) && serviceOf(claim) === service);
  return payer ? [payer, ...story.stragglersOf(payer)].map(({ line }) => line) : [];
}

/** What a payer paid for a whole bill, above what this line of it has room for. */
function excessOn(story, { sent }) {
  const terms = story.termsOf(sent);
  if (!terms) return 0;
  const { afterOtherPayers } = priced(terms, { ...sent, otherPaid: paidBy(sent.visits, 'by line') });
  return Math.max(0, paidBy(sent.visits, 'by claim') - afterOtherPayers);
}

function excessBeside(story, lines) {
  const mates = lines.flatMap((line) => line.bill.lines.filter((each) => each !== line));
  return total(mates, (mate) => excessOn(story, mate));
}

/** Visits of one client, date and modifier. */
function earnedBy(story, visits) {
  if (visits.length === 0) return 0;
  const { otherPaid, leftOwing } = coordination(visits);
  const excess = excessBeside(story, linesPaying(story, serviceOf(visits[0])));
  const values = rightValues(visits);
  return priced(story.termsOf(values), { ...values, otherPaid: otherPaid + excess, leftOwing }).net;
}

/**
 * Once the provider has posted every payer's remittance, its account is at zero: ours reports as OA-23 just what the
 * others had closed. Staff's own amount billed is no figure of that account.
 */
function* accountFindings(story, service, reported, name) {
  const lines = linesPaying(story, service);
  const last = reported.findLast(({ reversal, number }) => !reversal && lines[0]?.family === familyOf(number));
  const sent = lines.map(({ received }) => received);
  if (story.insurers.length === 0 || !last || last.billed !== total(sent, ({ billed }) => billed)) return;
  // Where a payment comes off another line, neither line's account closes by itself.
  if (lines.some(({ bill }) => bill.lines.length > 1 && bill.lines.some((line) => excessOn(story, line) > 0))) return;
  const closedByUs = last.paid + total(last.adjustments, ({ reason, amount }) => (reason === '23' ? 0 : amount));
  const open = Math.max(
    last.paid,
    total(sent, (values) => accountFor(values).open),
  );
  if (closedByUs !== open)
    yield `ACCOUNT_OPEN: ${name} had $${dollars(open)} open after the other payers, and ${last.number} closes $${dollars(closedByUs)}`;
}

/** Each client, date and modifier is paid what its visits earned, on one claim, and nothing else is paid. */
export function* visitFindings(story, entries) {
  const visits = groups(story.visits, serviceOf);
  const payments = groups(entries, serviceOf);
  for (const service of unique([...visits.keys(), ...payments.keys()])) {
    const [own, reported] = [visits.get(service) ?? [], payments.get(service) ?? []];
    const [owed, paid] = [earnedBy(story, own.filter(isOwed)), paidOn(reported)];
    const paying = piecesOf(reported);
    const name = story.words({ ...(own[0] ?? reported[0]), units: 0, billed: -1 });
    const figures = `${name} is owed $${dollars(owed)}, and the 835s pay $${dollars(paid)}`;
    if (paid > owed && own.some(({ refused }) => refused)) yield `DENIAL_LOST: ${figures}, though staff denied a visit`;
    else if (paid !== owed) yield `${paid > owed ? 'OVERPAID' : 'UNDERPAID'}: ${figures}`;
    else if (paying.length > 1) yield `PAID_IN_PIECES: ${figures} on ${paying.join(' and ')}`;
    else if (own.some(isOwed)) yield* accountFindings(story, service, reported, name);
  }
}
