export const AUTHORIZATION_STATUSES = ['pending', 'approved', 'modified', 'denied', 'cancelled'] as const;
export type AuthorizationStatus = (typeof AUTHORIZATION_STATUSES)[number];

/** Why a request is denied, with its code in a 278. */
export const DENIAL_CODES = {
  notNecessary: '0F',
  levelOfCare: '0G',
  overMaximum: '0L',
  notCovered: '0M',
  noInformation: '0P',
  duplicate: '0Q',
} as const;
export type DenialReason = keyof typeof DENIAL_CODES;
export const DENIAL_REASONS = Object.keys(DENIAL_CODES) as DenialReason[];
