import { type CopyValue, snakeCase } from '#database';
import { type Claim, UNDECIDED, UNHANDLED } from '../claim';

/** Every claim is a copy of this one, which gives them one shape and keeps a batch fast. */
const BLANK: Claim = {
  claimNumber: '',
  reversal: false,
  submission: '',
  fileId: null,
  receivedDate: '',
  receivingBoard: '',
  upi: '',
  uci: '',
  patientControlNumber: '',
  lineControlNumber: null,
  serviceDate: '',
  serviceEnd: null,
  revenueCode: null,
  billType: null,
  payerOrder: 'P',
  multiLine: false,
  carrierIndicator: null,
  sentUci: '',
  sentLastName: '',
  sentFirstName: '',
  sentMiddleName: '',
  sentBirthDate: null,
  sentNpi: null,
  sentAuthorization: null,
  sentValues: null,
  resentOf: null,
  reenteredFrom: null,
  createdBy: '',
  procedure: '',
  modifiers: [],
  units: 0,
  billed: 0,
  place: '',
  otherPaid: 0,
  diagnoses: [],
  ...UNDECIDED,
  ...UNHANDLED,
};

const FIELDS = Object.keys(BLANK) as (keyof Claim)[];
const JSON_POSITIONS = (['sentValues', 'notCoveredAdjustment', 'findings'] as const).map((field) =>
  FIELDS.indexOf(field),
);

export const CLAIM_COLUMNS = FIELDS.map(snakeCase);

export const SELECT_CLAIM = `SELECT ${CLAIM_COLUMNS.join(', ')}`;

/** What may still change on a finalized claim. None of it is money. */
export const OPEN_FIELDS = [
  'plan',
  'groupCode',
  'company',
  'securityCode',
  'sentValues',
  'intentionalNote',
  'reversalReason',
  'hasSplit',
  'withdrawn',
  'foldedInto',
  'stateStatus',
] as const satisfies (keyof Claim)[];

export function blankClaim(): Claim {
  return { ...BLANK };
}

/** In the order of `CLAIM_COLUMNS`, which is the order of every claim's own keys. */
export function claimCells(claim: Claim): CopyValue[] {
  const cells = Object.values(claim) as CopyValue[];
  if (cells.length !== FIELDS.length) throw new Error('A claim has fields that the ledger does not store');
  for (const position of JSON_POSITIONS) cells[position] &&= JSON.stringify(cells[position]);
  return cells;
}
