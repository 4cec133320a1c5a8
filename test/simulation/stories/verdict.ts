import { compact, dollars, familyOf, groups, total } from '../figures';
import { isOwed, serviceOf, worthOf } from './chart';
import { isHeld } from './story';

const paidOn = (entries) => total(entries, ({ paid }) => paid);
const asOn835 = (visit) => serviceOf({ ...visit, date: compact(visit.date) });

/** Each client, date and modifier is paid what its visits are worth, on one claim, and nothing else is paid. */
function* moneyFindings(story, entries) {
  const visits = groups(story.visits, asOn835);
  const payments = groups(entries, serviceOf);
  for (const service of new Set([...visits.keys(), ...payments.keys()])) {
    const [own, reported] = [visits.get(service) ?? [], payments.get(service) ?? []];
    const [owed, paid] = [worthOf(own.filter(isOwed)), paidOn(reported)];
    const paying = [...groups(reported, ({ number }) => number)]
      .filter(([, same]) => paidOn(same) !== 0)
      .map(([number]) => number);
    const name = story.words(
      own[0]
        ? { ...own[0], units: 0 }
        : { ...reported[0], billed: -1, date: reported[0].date.replace(/(..)(..)$/, '-$1-$2') },
    );
    const figures = `${name} is owed $${dollars(owed)}, and the 835s pay $${dollars(paid)}`;
    if (paid > owed && own.some(({ refused }) => refused)) yield `DENIAL_LOST: ${figures}, though staff denied a visit`;
    else if (paid !== owed) yield `${paid > owed ? 'OVERPAID' : 'UNDERPAID'}: ${figures}`;
    else if (paying.length > 1) yield `PAID_IN_PIECES: ${figures} on ${paying.join(' and ')}`;
  }
}

function* holdFindings({ holds, lines, claims }, entries) {
  for (const { line, claimNumber, from, until = Infinity } of holds) {
    const paid = entries.find(
      (entry) => entry.paid > 0 && entry.run >= from && entry.run < until && lines.get(familyOf(entry.number)) === line,
    );
    if (paid) yield `HOLD_LOST: staff held ${claimNumber}, and ${paid.number} was paid with no release`;
  }
  for (const { claimNumber } of claims.filter(isHeld)) yield `STUCK: staff cannot get ${claimNumber} off hold`;
}

/** `entries` are the claims on all 835s, each with the count of weekly runs before its own. */
export function verdictOn(story, entries) {
  const own = entries.filter(({ uci }) => story.clients.includes(uci));
  return [...story.findings, ...moneyFindings(story, own), ...holdFindings(story, own)];
}
