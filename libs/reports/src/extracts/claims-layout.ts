import type { AmountStep } from '#claims';
import { compactDate, formatPercent, formatUnits, ONE_UNIT } from '#kernel';
import type { Adjustment } from '#rules';
import type { ClaimRecord, ExtractedClaim } from './claim-record';
import type { FieldSpec } from './layout';

type Field = FieldSpec<ExtractedClaim>;
type Plain = {
  [Key in keyof ClaimRecord]: ClaimRecord[Key] extends string | number | null ? Key : never;
}[keyof ClaimRecord];

const DIAGNOSIS_FIELDS = 8;
const STATE_STATUS: Record<string, string> = { paid: 'P', rejected: 'R', pended: 'S' };

const NO_OWN_REASON = 'This amount has no reason code of its own. Its 835 codes are in fields 117 to 134.';
const NOT_IN_THE_835 = "We do not take it from the state's 835.";
const NO_OFFSETS = 'A balance is carried for a provider, and never offset against one claim.';
const DIAMOND_ONLY = 'It belonged to the workings of Diamond, the software under MACSIS.';

const of =
  <Key extends Plain>(key: Key) =>
  ({ claim }: ExtractedClaim) =>
    claim[key];
const nth =
  (key: 'diagnoses' | 'modifiers' | 'holdReasons', n: number) =>
  ({ claim }: ExtractedClaim) =>
    claim[key][n - 1];
const posted =
  <Key extends Plain>(key: Key) =>
  ({ claim }: ExtractedClaim) =>
    claim.postDate === null ? null : claim[key];
const updatedBy = ({ claim }: ExtractedClaim) => claim.lastActor ?? claim.createdBy;
const subline = ({ claim }: ExtractedClaim) => (claim.reversal ? 'R' : '');

/** As the claim's register named it, and until there is one, as it is on file. */
const vendorOf = ({ claim, provider }: ExtractedClaim) =>
  claim.paymentId === null ? provider.vendor : claim.payeeVendor;

function vendorNpi(row: ExtractedClaim): string {
  const { claim, provider } = row;
  // A register gives the provider's NPI for a vendor that has no ids of its own.
  const isOwn = claim.paymentId !== null && claim.payeeNpi !== provider.npi;
  const own = isOwn ? claim.payeeNpi : vendorOf(row) === provider.vendor && provider.vendorNpi;
  return own || (vendorOf(row) === null ? provider.npi : 'None');
}

/** Remark codes, which start with M or N, are too long for these fields. The reversal report has them. */
const stateError =
  (n: number) =>
  ({ claim }: ExtractedClaim) =>
    (claim.stateErrors ?? claim.errors)?.filter((code) => !/^[MN]/.test(code))[n - 1];

function codes(prefix: string, adjustment: (row: ExtractedClaim) => Adjustment | undefined): Field[] {
  return [
    [`${prefix}_GRP`, 2, 'code', (row) => adjustment(row)?.group],
    [`${prefix}_RSN`, 3, 'code', (row) => adjustment(row)?.code],
    [`${prefix}_RMK`, 4, 'code', (row) => adjustment(row)?.remark],
  ];
}

const step =
  (name: AmountStep) =>
  ({ adjustments }: ExtractedClaim) =>
    adjustments.find((each) => each.step === name);

/** The 138 fields of the MACSIS claims extract of 2005, in order. */
export const CLAIMS_LAYOUT: readonly Field[] = [
  ['N_PROV', 15, 'text', ({ provider }) => provider.name],
  ['N_VEND', 15, 'text', ({ claim, provider }) => claim.payeeName ?? provider.vendorName ?? provider.name],
  ['FILENAME', 5, 'code', ({ extractDay }) => extractDay],
  ['CPDATE', 8, 'date', of('serviceDate')],
  ['CLAIMNO', 16, 'code', of('claimNumber')],
  ['SUBNO', 12, 'code', of('uci')],
  ['CGROUP', 10, 'code', of('groupCode')],
  ['CPLAN', 10, 'code', of('plan')],
  ['LOB', 3, 'code', ({ lineOfBusiness }) => lineOfBusiness],
  ['PANEL', 3, 'code', of('panel')],
  ['PROVNO', 12, 'code', of('upi')],
  ['VENDOR', 15, 'code', (row) => vendorOf(row) ?? row.provider.upi],
  ['DIAG1', 6, 'code', nth('diagnoses', 1)],
  ['DIAG2', 6, 'code', nth('diagnoses', 2)],
  ['DIAG3', 6, 'code', nth('diagnoses', 3)],
  ['UDEF2', 15, 'code', of('patientControlNumber')],
  ['BATCH', 9, 'code', of('fileId')],
  ['CASCODE', 1, 'code', of('securityCode')],
  ['CACDT', 12, 'date', of('receivedDate')],
  ['CACBY', 3, 'text', of('createdBy')],
  ['CAUDT', 12, 'code', of('writtenMinute')],
  ['CAUBY', 3, 'text', updatedBy],
  ['LINENO', 3, 'code', () => '001'],
  ['SUBLINE', 1, 'code', subline],
  ['SERVDATE', 8, 'date', of('serviceDate')],
  ['PROCCODE', 8, 'code', of('procedure')],
  ['PROCMOD', 2, 'code', nth('modifiers', 1)],
  ['QUANTITY', 6, 'number', ({ claim: { units } }) => formatUnits(units) + (units % ONE_UNIT === 0 ? '.0' : '')],
  ['BILLAMT', 11, 'money', of('billed')],
  ['ALLOWED', 11, 'money', of('allowed')],
  ['NOTCOV', 11, 'money', of('notCovered')],
  ['COPAY', 11, 'money', of('copay')],
  ['DEDUCT', 11, 'money', of('deductible')],
  ['OTHCAMT', 11, 'money', of('otherCarrier')],
  ['WITHHOLD', 11, 'money', of('withhold')],
  ['NETAMT', 11, 'money', of('net')],
  ['NOTCOVR', 5, 'code', of('notCoveredReason')],
  ['COPAYR', 5, 'code', NO_OWN_REASON],
  ['DEDUCTR', 5, 'code', NO_OWN_REASON],
  ['ADJUSTR', 5, 'code', of('adjustmentReason')],
  ['ALLOWR', 5, 'code', NO_OWN_REASON],
  ['OTHCR', 5, 'code', of('carrierIndicator')],
  ['HREASON1', 5, 'code', nth('holdReasons', 1)],
  ['HREASON2', 5, 'code', nth('holdReasons', 2)],
  ['HREASON3', 5, 'code', nth('holdReasons', 3)],
  ['CLMSTAT', 1, 'code', ({ claim }) => (claim.status === 'denied' ? 'D' : 'P')],
  ['PROCSTAT', 1, 'code', of('processing')],
  ['MEDDEF', 4, 'code', of('medef')],
  ['POSTDATE', 8, 'date', of('postDate')],
  ['CHCKDATE', 8, 'date', of('checkDate')],
  ['COMPANY', 5, 'code', of('company')],
  ['GLREF', 3, 'code', of('ledgerReference')],
  ['ADJMETH', 2, 'code', DIAMOND_ONLY],
  ['HUDEF', 9, 'code', DIAMOND_ONLY],
  ['CBCDT', 12, 'date', of('receivedDate')],
  ['CBCBY', 3, 'text', of('createdBy')],
  ['CBUDT', 12, 'code', of('writtenMinute')],
  ['CBUBY', 3, 'text', updatedBy],
  ['POS', 5, 'code', of('place')],
  [
    'DKEY',
    28,
    'code',
    (row) => `${row.claim.claimNumber.padEnd(16)}${compactDate(row.claim.serviceDate)}001${subline(row)}`,
  ],
  ['HSADJSTA', 1, 'code', ({ claim }) => STATE_STATUS[claim.standing ?? '']],
  ['HSDTBILL', 8, 'date', of('sentDate')],
  ['HSDTPAID', 8, 'date', ({ claim }) => (claim.standing === 'pended' ? null : claim.answerDate)],
  ['HSTOTCHG', 9, 'money', of('stateCharge')],
  ['HSREIMB', 9, 'money', of('statePaid')],
  ['FFP', 5, 'number', ({ claim }) => (claim.ffpPercent === null ? null : formatPercent(claim.ffpPercent))],
  ['ERROR1', 3, 'code', stateError(1)],
  ['ERROR2', 3, 'code', stateError(2)],
  ['ERROR3', 3, 'code', stateError(3)],
  ['CARRID1', 5, 'code', NOT_IN_THE_835],
  ['POLICY1', 15, 'code', NOT_IN_THE_835],
  ['GROUP1', 12, 'code', NOT_IN_THE_835],
  ['INSURED1', 15, 'text', NOT_IN_THE_835],
  ['HSFLAGS', 2, 'code', NOT_IN_THE_835],
  ['TYPEODHS', 1, 'code', ({ claim }) => claim.system?.charAt(0)],
  ['ODHSEXDT', 8, 'date', of('sentDate')],
  ['APSTAT', 1, 'code', posted('processing')],
  ['CHECKNO', 8, 'code', of('checkNumber')],
  ['CHKDATE', 8, 'date', of('checkDate')],
  ['RECDATE', 8, 'date', of('postDate')],
  ['ENTDATE', 8, 'date', of('receivedDate')],
  ['FJGROUP', 10, 'code', posted('groupCode')],
  ['LNAME', 20, 'text', of('lastName')],
  ['FNAME', 12, 'text', of('firstName')],
  ['MI', 1, 'text', ({ claim }) => claim.middleName?.charAt(0)],
  ['CDOB', 8, 'date', of('birthDate')],
  ['RACE', 15, 'text', of('race')],
  ['ETHNIC', 15, 'text', of('ethnicity')],
  ['CEFFDATE', 8, 'date', of('spanFrom')],
  ['CTDATE', 8, 'date', of('spanTo')],
  ['EGROUP', 10, 'code', of('spanGroup')],
  ['EPLAN', 10, 'code', of('spanPlan')],
  ['RIDER', 6, 'code', of('rider')],
  ['MSTAT', 11, 'code', 'We do not record Medicare status.'],
  ['EPANEL', 3, 'code', of('spanPanel')],
  ['MEDICAID', 15, 'code', of('medicaidId')],
  ['SREP', 8, 'text', of('county')],
  ['ESEX', 1, 'code', of('sex')],
  ['C_PROC', 44, 'text', ({ procedure }) => procedure?.description],
  ['C_NOTCO', 44, 'text', ({ claim, rules }) => rules.reasons.get(claim.notCoveredReason ?? '')?.meaning],
  ['DIAG4', 6, 'code', nth('diagnoses', 4)],
  ['DIAG5', 6, 'code', nth('diagnoses', 5)],
  ['DIAG6', 6, 'code', nth('diagnoses', 6)],
  ['DIAG7', 6, 'code', nth('diagnoses', 7)],
  ['DIAG8', 6, 'code', nth('diagnoses', 8)],
  ['PCNTLNO', 38, 'code', of('patientControlNumber')],
  ['PROCMOD2', 2, 'code', nth('modifiers', 2)],
  ['PROCMOD3', 2, 'code', nth('modifiers', 3)],
  ['DIAGP', 1, 'code', ({ claim }) => Math.min(claim.diagnoses.length, DIAGNOSIS_FIELDS)],
  ['NAMTOFF', 25, 'money', NO_OFFSETS],
  ['OFFREAS', 5, 'code', NO_OFFSETS],
  ['PROCMOD4', 2, 'code', nth('modifiers', 4)],
  ['REVERSE', 1, 'code', ({ claim }) => (claim.reversal ? 'Y' : 'N')],
  ['NET', 25, 'money', of('net')],
  ['SELECT', 1, 'code', DIAMOND_ONLY],
  ['IN_FILE', 12, 'text', of('fileName')],
  ...codes('ALL', step('aboveAllowed')),
  ...codes('COP', step('copay')),
  ...codes('NTCO', step('notCovered')),
  ...codes('ADJ', ({ claim, rules }) => rules.reasons.get(claim.adjustmentReason ?? '')?.adjustment),
  ...codes('OTH', step('otherCarrier')),
  ...codes('DED', step('deductible')),
  ['PLACE', 5, 'code', ({ claim }) => claim.sentValues?.[0]?.place ?? claim.place],
  ['FJCDT', 12, 'date', of('postDate')],
  ['PROV_NPI', 10, 'code', ({ provider }) => provider.npi],
  ['VEND_NPI', 10, 'code', vendorNpi],
];
