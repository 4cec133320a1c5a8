import { cents, groups, total } from '../figures';
import { nameOf } from './ledger';

const amountOf = ({ amount }) => amount;

function* balanceFindings({ trace, amount, claims, balances }) {
  if (amount < 0 || amount !== total(claims, (claim) => claim.paid) - total(balances, amountOf)) {
    yield `UNBALANCED: payment ${trace} is not its claims less its PLB`;
  }
  for (const { number, billed, paid, line, adjustments } of claims) {
    const balanced = billed - total(adjustments, amountOf) === paid && line.billed === billed && line.paid === paid;
    if (!balanced || adjustments.some((each) => each.amount === 0)) yield `UNBALANCED: ${number} on payment ${trace}`;
  }
}

/** By reason alone, since a 4010 reversal changes the group. */
function figuresOf({ billed, paid, line, adjustments }, sign) {
  const byReason = [...groups(adjustments, (each) => each.reason)].map(
    ([reason, same]) => `${reason}:${sign * total(same, amountOf)}`,
  );
  return [sign * billed, sign * paid, sign * line.units, ...byReason.sort()].join();
}

/** In the order of issue, a claim is reported once, and then reversed at most once, to the same provider by the same board. */
function* historyFindings(entries) {
  for (const [number, [first, second, ...more]] of groups(entries, (entry) => entry.number)) {
    const later = second ? [second, ...more] : [];
    if (later.some((entry) => !entry.reversal) && !first.reversal) yield `PAID_TWICE: ${number} is on two 835s`;
    if (later.filter((entry) => entry.reversal).length > 1) yield `DEBITED_TWICE: ${number} is reversed on two 835s`;
    if (first.reversal) yield `NO_MIRROR: ${number} is reversed before it is paid`;
    else if (second?.reversal) {
      const sameAccount = first.upi === second.upi && (first.board === second.board || first.paid === 0);
      if (!sameAccount || figuresOf(first, 1) !== figuresOf(second, -1))
        yield `NO_MIRROR: the 835s of ${number} differ`;
    }
  }
}

/** The 835s and the ledger tell one story. Only the mirror of a denial that has a split is on an 835 alone. */
function* agreementFindings(entries, { rows, partlyCovered }) {
  const entryName = ({ number, reversal }) => nameOf({ claimNumber: number, reversal });
  const reported = new Map(entries.map((entry) => [entryName(entry), entry]));
  const mirroredDenials = rows
    .filter((row) => row.status === 'denied' && row.hasSplit)
    .map((row) => nameOf({ ...row, reversal: true }));
  const expected = new Set([...rows.map(nameOf), ...mirroredDenials]);
  for (const name of reported.keys()) if (!expected.has(name)) yield `INVENTED: ${name} is on an 835 only`;
  for (const name of expected) if (!reported.has(name)) yield `LOST_LINE: ${name} is on no 835`;

  for (const row of rows) {
    const entry = reported.get(nameOf(row));
    if (!entry) continue;
    if (entry.board !== row.board || entry.upi !== row.upi)
      yield `WRONG_BOARD: ${nameOf(row)} is on another account's 835`;
    const memberOwes = total(entry.adjustments, (each) => (['1', '3'].includes(each.reason) ? each.amount : 0));
    const units =
      row.status === 'denied' ? 0 : row.notCoveredReason ? partlyCovered[row.claimNumber] : Number(row.units);
    const agrees =
      entry.paid === cents(row.net) &&
      entry.billed === cents(row.billed) &&
      memberOwes === cents(row.deductible) + cents(row.copay) &&
      entry.line.units === (units ?? entry.line.units) &&
      entry.uci === row.uci &&
      entry.trace === row.checkNumber;
    if (!agrees) yield `MISREPORTED: ${nameOf(row)} differs from its 835`;
  }
}

export function* remittanceFindings(books) {
  const entries = books.remittances.flatMap(({ board, upi, trace, claims }) =>
    claims.map((claim) => ({ ...claim, board, upi, trace })),
  );
  for (const remittance of books.remittances) yield* balanceFindings(remittance);
  yield* historyFindings(entries);
  yield* agreementFindings(entries, books);
}
