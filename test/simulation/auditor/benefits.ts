import { cents, groups, liveClaims, total } from '../figures';

const numbersOf = (claims) => claims.map((claim) => claim.claimNumber).join(', ');
const yearsBetween = (start, date) => date.slice(0, 4) - start.slice(0, 4) - Number(date.slice(5) < start.slice(5));

/** A pseudo member stands for many people, so only the same line sent twice is the same service. */
function serviceOf(claim, { pseudo }) {
  const line = pseudo === 'yes' ? [claim.patientControlNumber, claim.lineControlNumber] : [];
  return [claim.upi, claim.uci, claim.serviceDate, claim.procedure, claim.modifiers.toSorted(), ...line].join(' ');
}

function binds(limit, claim, member) {
  const age = yearsBetween(member.birth_date, claim.serviceDate);
  return (
    member.pseudo !== 'yes' &&
    limit.procedure === claim.procedure &&
    ['', claim.funding].includes(limit.funding) &&
    ['', claim.board].includes(limit.board) &&
    age >= Number(limit.min_age || age) &&
    age <= Number(limit.max_age || age)
  );
}

/** No member gets a service twice, more than a limit allows, or a deductible larger than the plan's. */
export function* benefitFindings({ rows, partlyCovered, suspects, members, limits, plans, boards }) {
  const live = liveClaims(rows);
  const byUci = new Map(members.map((member) => [member.uci, member]));
  const yearOf = ({ board, serviceDate }) =>
    yearsBetween(`0000-${boards.find((each) => each.board === board).year_starts}`, serviceDate);

  // The board holds a pseudo member's line that comes again with other values, and staff say whether it is another's.
  const unquestioned = live.filter(
    ({ uci, claimNumber }) => byUci.get(uci).pseudo !== 'yes' || !suspects.includes(claimNumber),
  );
  for (const [service, claims] of groups(unquestioned, (claim) => serviceOf(claim, byUci.get(claim.uci)))) {
    if (claims.length > 1) yield `PAID_TWICE: ${numbersOf(claims)} all pay for ${service}`;
  }
  for (const limit of limits) {
    const bound = live.filter((claim) => binds(limit, claim, byUci.get(claim.uci)));
    const periodOf = (claim) => `${claim.uci} ${limit.period === 'day' ? claim.serviceDate : yearOf(claim)}`;
    for (const claims of groups(bound, periodOf).values()) {
      const units = total(claims, (claim) => cents(partlyCovered[claim.claimNumber] ?? claim.units));
      if (units > cents(limit.units)) {
        yield `OVER_LIMIT: ${numbersOf(claims)} cover ${units / 100} units of ${limit.procedure}, of ${limit.units} a ${limit.period}`;
      }
    }
  }
  const charged = live.filter((claim) => cents(claim.deductible) > 0);
  for (const claims of groups(charged, (claim) => `${claim.uci} ${claim.plan} ${yearOf(claim)}`).values()) {
    const { deductible } = plans.find(({ plan }) => plan === claims[0].plan);
    if (total(claims, (claim) => cents(claim.deductible)) > cents(deductible)) {
      yield `OVER_DEDUCTIBLE: ${numbersOf(claims)} take more than ${deductible}`;
    }
  }
}
