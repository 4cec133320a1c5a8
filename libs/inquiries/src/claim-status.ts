import { CLAIM_ROWS } from '#claims';
import type { RowOf } from '#database';
import { NO_CENTS } from '#kernel';
import type { ClaimStatus, StatusLine, StatusReport } from '#x12';

export const STATUS_COLUMNS = CLAIM_ROWS.pick(
  'claimNumber',
  'submission',
  'upi',
  'uci',
  'patientControlNumber',
  'lineControlNumber',
  'sentValues',
  'serviceDate',
  'serviceEnd',
  'procedure',
  'modifiers',
  'revenueCode',
  'billType',
  'units',
  'billed',
  'net',
  'status',
  'notCoveredAdjustment',
  'adjustmentReason',
  'reversalReason',
  'hasSplit',
  'withdrawn',
  'changeWaiting',
  'processing',
  'postDate',
  'checkNumber',
  'checkDate',
);

export type StatusRow = RowOf<typeof STATUS_COLUMNS>;

const HELD: ClaimStatus = ['P2', '46'];
const CHANGE_WAITING: ClaimStatus = ['P1', '20'];
const AWAITING_PAYMENT: ClaimStatus = ['F0', '3'];
const PAID: ClaimStatus = ['F1', '65'];
const CORRECTED: ClaimStatus = ['F3', '101'];
const VOIDED: ClaimStatus = ['F3', '686'];
const DENIED: ClaimStatus = ['F2', '585'];

/** By the denial's remark code on the 835, or else its reason code, so that a board's own reasons are told too. */
const DENIALS: Record<string, ClaimStatus> = {
  '4': ['F2', '453'],
  '18': ['F2', '54'],
  '26': ['F2', '88', 'IL'],
  '27': ['F2', '88', 'IL'],
  '29': ['F2', '718'],
  '119': ['F2', '483'],
  '181': ['F2', '454'],
  '197': ['F2', '84'],
  '198': ['F2', '84'],
  '200': ['F2', '88', 'IL'],
  '226': ['F2', '95'],
  '242': ['F2', '91', '1P'],
  B7: ['F2', '91', '1P'],
  M52: ['F2', '187'],
  M76: ['F2', '255'],
  N382: ['F2', '153', 'IL'],
  N448: ['F2', '499', '1P'],
  N822: ['F2', '453'],
};

type ControlNumbers = Pick<StatusRow, 'patientControlNumber' | 'lineControlNumber'>;

/** The claim's own, and those of every version of its line that the provider sent. */
export function controlNumbersOf({ patientControlNumber, lineControlNumber, sentValues }: StatusRow): ControlNumbers[] {
  const own = { patientControlNumber, lineControlNumber };
  return [own, ...(sentValues ?? []).map((sent) => ({ ...own, ...sent }))];
}

export function claimStatusOf(claim: StatusRow): ClaimStatus {
  if (claim.hasSplit) return CORRECTED;
  if (claim.reversalReason !== null || claim.withdrawn) return VOIDED;
  if (claim.changeWaiting !== null) return CHANGE_WAITING;
  if (claim.processing === 'H') return HELD;
  if (claim.status === 'denied') {
    const { code = '', remark = '' } = claim.notCoveredAdjustment ?? {};
    return DENIALS[remark] ?? DENIALS[code] ?? DENIED;
  }
  if (claim.processing === 'P') return PAID;
  return claim.adjustmentReason === null ? AWAITING_PAYMENT : CORRECTED;
}

/** An amount is told as paid only once its check is posted, and never of a claim that no longer stands. */
export function reportOf(claim: StatusRow, withLine: boolean): StatusReport {
  const { claimNumber, patientControlNumber, billType, billed, checkNumber, checkDate } = claim;
  const status = claimStatusOf(claim);
  const period = { from: claim.serviceDate, to: claim.serviceEnd ?? claim.serviceDate };
  const report: StatusReport = { status, claimNumber, patientControlNumber, billType, period, billed };
  if (withLine)
    report.line = {
      ...procedureOf(claim),
      billed,
      units: claim.units,
      lineControlNumber: claim.lineControlNumber,
      period,
    };
  if (status === PAID && checkNumber && checkDate) {
    return { ...report, paid: claim.net, finalizedOn: claim.postDate, check: { number: checkNumber, date: checkDate } };
  }
  return claim.status === 'denied' && status !== HELD && status !== CHANGE_WAITING
    ? { ...report, paid: NO_CENTS, finalizedOn: claim.postDate }
    : report;
}

function procedureOf({ procedure, modifiers, revenueCode }: StatusRow): Pick<StatusLine, 'procedure' | 'revenueCode'> {
  return procedure === revenueCode
    ? { procedure: ['NU', procedure], revenueCode: null }
    : { procedure: ['HC', procedure, ...modifiers], revenueCode };
}
