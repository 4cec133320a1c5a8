import type { LIMIT_KINDS } from '#rules';

/** The limits that leave units uncovered. */
export type UnitLimit = Exclude<(typeof LIMIT_KINDS)[number], 'clientOwes'>;

/** The row of reference data behind a rule's finding. */
export interface Cause {
  words: string;
  /** Another provider's claim, which only staff are told of. */
  otherClaim?: string;
}
