// Conditions on a row of `claim_rows`, which is named by its alias.

/** The 835 of its payment has been issued. */
export const isRemittedSql = (row: string): string =>
  `EXISTS (SELECT FROM remittances WHERE remittances.payment_id = ${row}.payment_id)`;

/** An 835 has mirrored it as a denial. */
export const isMirroredSql = (row: string): string =>
  `EXISTS (SELECT FROM mirrored_denials WHERE mirrored_denials.claim_number = ${row}.claim_number)`;
