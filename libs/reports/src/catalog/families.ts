/** Conditions and keys on `claim_rows`, for counting a service once. */

/** What a claim shares with its reversal and its splits. */
export const familySql = (claimNumber = 'claim_number'): string => `(left(${claimNumber}, 10) COLLATE "C")`;

/** No split, re-entered claim or fold has taken the denial's place, and the provider still bills the line. */
export const STANDING_DENIAL_SQL = `status = 'denied' AND NOT has_split AND NOT withdrawn AND reentered_as IS NULL
  AND folded_into IS NULL`;
