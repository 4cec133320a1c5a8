import { cents, familyOf, groups, liveClaims } from '../figures';

const isClaimable = (row) => row.funding === 'MCD' && row.processing === 'P' && cents(row.net) > 0;

/** The state is asked once for each paid Medicaid claim, by the board that paid it, and for nothing else. */
export function* medicaidFindings({ rows, extracts, heldBack, paidByState }) {
  const claims = new Map(rows.filter((row) => !row.reversal).map((row) => [row.claimNumber, row]));
  const sendings = extracts.flatMap(({ claims: sent, board, received }) =>
    sent.map(({ control, frequency }) => ({ control, board, received, isVoid: frequency === '8' })),
  );
  const byClaim = groups(sendings, ({ control }) => control);
  for (const [number, sent] of byClaim) {
    const claim = claims.get(number);
    if (!claim || !isClaimable(claim) || sent.some(({ board }) => board !== claim.board)) {
      yield `STATE: ${number} went to the state, and is no paid Medicaid claim of that board`;
    }
    if (sent.filter(({ received, isVoid }) => received && !isVoid).length > 1)
      yield `STATE: ${number} went to the state twice`;
    if (claim && !claim.reversed && sent.some(({ isVoid }) => isVoid))
      yield `STATE: ${number} still pays, and was voided at the state`;
  }
  const explained = new Set(heldBack.map(({ claimNumber }) => claimNumber));
  // A split of a claim that the state rejected does not go if the state has paid after all.
  const rejected = new Set(
    rows.filter((row) => row.adjustmentReason === 'STREJ').map((row) => familyOf(row.claimNumber)),
  );
  for (const { claimNumber } of liveClaims(rows).filter(isClaimable)) {
    if (rejected.has(familyOf(claimNumber)) && paidByState.includes(claimNumber)) continue;
    if (!byClaim.has(claimNumber) && !explained.has(claimNumber)) yield `STATE: ${claimNumber} was never claimed`;
  }
}
