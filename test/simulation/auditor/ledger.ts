import { cents, familyOf, groups, isFinalized, liveClaims, total } from '../figures';

const PARTS = ['notCovered', 'otherCarrier', 'deductible', 'copay', 'withhold', 'net'];
const FIGURES = ['units', 'billed', 'allowed', ...PARTS];
const IDENTITY = ['board', 'upi', 'uci', 'serviceDate', 'procedure', 'funding', 'status'];

export const nameOf = (row) => (row.reversal ? `the reversal of ${row.claimNumber}` : `claim ${row.claimNumber}`);

function* amountFindings(claim) {
  const name = nameOf(claim);
  if (total(PARTS, (part) => cents(claim[part])) !== cents(claim.allowed)) {
    yield `UNBALANCED: the parts of ${name} do not come to its allowed amount`;
  }
  if (FIGURES.some((figure) => cents(claim[figure]) < 0) || cents(claim.allowed) > cents(claim.billed)) {
    yield `UNBALANCED: ${name} has a negative amount, or allows more than was billed`;
  }
  if (claim.status === 'denied' && claim.notCovered !== claim.allowed)
    yield `UNBALANCED: ${name} is denied but covered`;
  if (claim.funding === 'MCD' && ['deductible', 'copay', 'withhold'].some((part) => cents(claim[part]) !== 0)) {
    yield `COST_SHARING: ${name} is Medicaid, and shares its cost`;
  }
}

function* reversalFindings(rows) {
  for (const [number, sameNumber] of groups(rows, (row) => row.claimNumber)) {
    const [claim, ...repeats] = sameNumber.filter((row) => !row.reversal);
    const [reversal, ...more] = sameNumber.filter((row) => row.reversal);
    if (repeats.length > 0) yield `PAID_TWICE: two claims have the number ${number}`;
    if (more.length > 0) yield `DEBITED_TWICE: ${number} has ${more.length + 1} reversals`;
    if (!reversal) continue;
    const mirrors =
      claim?.status === 'payable' &&
      isFinalized(claim) &&
      FIGURES.every((figure) => cents(claim[figure]) + cents(reversal[figure]) === 0) &&
      IDENTITY.every((field) => claim[field] === reversal[field]);
    if (!mirrors) yield `NO_MIRROR: ${nameOf(reversal)} does not negate a finalized, payable claim`;
  }
}

export function* ledgerFindings({ rows, plans }) {
  const boardOf = new Map(plans.map(({ plan, board }) => [plan, board]));
  const claims = rows.filter((row) => !row.reversal);
  for (const claim of claims) yield* amountFindings(claim);
  yield* reversalFindings(rows);

  const families = groups(claims, (claim) => familyOf(claim.claimNumber));
  for (const claim of liveClaims(rows)) {
    const newest = families.get(familyOf(claim.claimNumber)).at(-1);
    if (newest.claimNumber !== claim.claimNumber) yield `PAID_TWICE: ${nameOf(claim)} still pays beside its split`;
    if (boardOf.get(claim.plan) !== claim.board)
      yield `WRONG_BOARD: ${claim.board} pays ${nameOf(claim)} under ${claim.plan}`;
  }
}

/** Between two readings of the ledger, no row goes and no finalized money changes. */
export function* rewrittenFindings(earlierRows, rows) {
  const now = new Map(rows.map((row) => [nameOf(row), row]));
  for (const earlier of earlierRows) {
    const row = now.get(nameOf(earlier));
    if (!row) yield `LOST_LINE: ${nameOf(earlier)} is gone`;
    else if (
      isFinalized(earlier) &&
      (!isFinalized(row) || [...FIGURES, ...IDENTITY].some((field) => row[field] !== earlier[field]))
    ) {
      yield `REWRITTEN: ${nameOf(earlier)} changed after it was finalized`;
    }
  }
}
