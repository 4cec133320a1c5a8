import { createHash } from 'node:crypto';
import { keyOf, type PolicyEntry } from './policy';

// A file's "version" means something only in the database that exported it. To load an export of 0.1.0 into another,
// we must know what that release shipped, and so tell a person's edits from what has changed since.

export const FIRST_RELEASE_DIGEST = '42686d2d84c740f37c47016c4e033f44d4a7bbface22f67e7ec0bb72e5906939';

/** The fingerprint of each entry that 0.1.0 shipped. */
const FINGERPRINTS: Record<string, string> = {
  'rule not-yet-eligible': '6dae4b75a4b0',
  'rule no-longer-eligible': '2bd56b0d2841',
  'rule gap-in-eligibility': '09c489f3d2ac',
  'rule filing-limit-medicaid': 'da92a9549d29',
  'rule filing-limit-non-medicaid': 'b0de59041f64',
  'rule duplicate': '4bcd222a7510',
  'rule sent-again': '8ee75adfd309',
  'rule unknown-procedure': '978882cad20b',
  'rule missing-modifier': '1180101ea88e',
  'rule wrong-modifier': 'ff60c39931bf',
  'rule diagnosis': '9f4de4fc4850',
  'rule out-of-county': '66b1fc1d4fda',
  'rule no-contract': '5ca9348e0b71',
  'rule no-rate': 'a56e65f1c0e5',
  'rule no-authorization': 'b96727ad5bd3',
  'rule stay-outlasts-coverage': '04e3bf5e8525',
  'rule over-authorization': 'd57e01620c0e',
  'rule daily-limit': 'b376b4b8fde0',
  'rule yearly-limit': '4c1f6569f2e7',
  'rule birth-date': '314a88f7346d',
  'rule name': 'c984febedbb7',
  'rule npi-check-digit': '57f890a0f7c6',
  'rule many-hours': '50a81952023f',
  'rule many-quarter-hours': '4eff5f3e3a57',
  'rule large-amount': '6afdbf82a1b6',
  'rule finalized': '2fe3c4f5ce3c',
  'rule not-finalized': 'f4cb9e825ad8',
  'rule has-split': '6019a38e1175',
  'rule replaced-place-not-material': '55ed1e0febc8',
  'rule already-reversed': 'f92cc8150829',
  'rule reverse-denied': '45d96a2f3539',
  'rule correct-duplicate': '351c269bf631',
  'rule correct-withdrawn': '8034b353ed11',
  'rule refresh-duplicate': '12e3fd0152a0',
  'rule refresh-withdrawn': '64cc0e7ad1bf',
  'rule reason-and-action': '5a3d7a1e946f',
  'rule reason-and-funding': '774c72724e3a',
  'rule reason-and-change': 'ba8ca13daa24',
  'rule place-not-material': 'aaf76715ee83',
  'rule no-notice': 'dd8d28a76430',
  'rule notice-answered': '3d0dd9d4c7e4',
  'rule notice-period': '18227fa94a9c',
  'rule too-many-holds': 'f8b3304582ae',
  'rule state-paid': 'eafa95cd3ac7',
  'rule at-state': '64a9fe07e220',
  'rule too-old-for-state': 'ff1a78364cd2',
  'rule held-claim-waits': '909a19903048',
  'rule reversal-waits-for-split': '9b85f1a35f09',
  'rule waiting-time': 'efa7bdc5c224',
  'rule medicaid-funding': 'c131bb502a22',
  'rule security-code-mismatch': 'c3be5c14b35d',
  'rule company-mismatch': '08891c0763b1',
  'rule plan-mismatch': '0283bd435b42',
  'rule eligibility-mismatch': '145a70785fca',
  'rule crisis-out-of-county': 'c1373bbf2b05',
  'rule medicaid-no-cost-sharing': '4058df1df128',
  'reason MBRIN': 'b88354f10caf',
  'reason xxxYO': 'ce53072d9651',
  'reason DUPLC': '2937fd962bec',
  'reason BADPR': '28d9a6b6ea6e',
  'reason BADMO': 'c8430ca901fd',
  'reason BADDX': '22f560320c30',
  'reason OOCTY': '74ec6f988c88',
  'reason NOCON': '167d9c4d8c63',
  'reason NORAT': '165208567d39',
  'reason NOAUT': 'aca98f4fb28b',
  'reason OVAUT': '23718cdd04ca',
  'reason LIMDY': '80504de215b7',
  'reason LIMYR': 'acf1f4c46577',
  'reason xxxBA': '28b47777c6a1',
  'reason xxxUN': 'e9a4f072f95a',
  'reason xxxPR': '33d76d44eb40',
  'reason xxxMO': '68111e2555fe',
  'reason xxxTP': 'c7a8fe90adc7',
  'reason xxxPS': '40166541e7b6',
  'reason xxxDX': '60c0de8b9712',
  'reason xxxDU': 'b5b936f1570a',
  'reason xxxWC': '9ad726da1d90',
  'reason xxxWD': 'bc9cfe526b9f',
  'reason NPR30': '8ae828dcd5fb',
  'reason ADMBR': '6c91775012ef',
  'reason ADRAT': '8cb6bc667cc1',
  'reason ADPLN': '812aacb2bd99',
  'reason PRREP': 'd1312d930bae',
  'reason PRVOD': 'b88bb2673402',
  'reason STREJ': 'c15eca5a7af4',
  'amount aboveRate': '92d8d82168bd',
  'amount zeroRate': 'ae656ad07051',
  'amount otherCarrier': 'cce8f7c46bf0',
  'amount deductible': '3380014e4d90',
  'amount copay': '5d304782af5a',
  'amount withhold': 'e2b9671816c0',
  'amount fullWithhold': '50b55b883a72',
  'rule hold-without-notice': '68a5d6e76733',
  'rule notice-overdue': '5ab4f341b625',
  'rule long-hold': 'a63e3116eaea',
};

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

function fingerprintOf({ value }: PolicyEntry): string {
  const text = JSON.stringify({ ...value, examples: undefined }, withSortedKeys);
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}

/** What a board or the state inherited when a file was exported. */
export interface Inheritance {
  has(key: string): boolean;
  says(entry: PolicyEntry): boolean;
}

export const FIRST_RELEASE: Inheritance = {
  has: (key) => key in FINGERPRINTS,
  says: (entry) => FINGERPRINTS[keyOf(entry)] === fingerprintOf(entry),
};
