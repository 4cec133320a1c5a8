import { CLAIM_ROWS } from '#claims';
import type { RowOf } from '#database';
import { type Cents, compactDate, formatMoney, minus, negate, NO_CENTS, parseMoney, parseUnits, sum } from '#kernel';
import type { PaymentEntity } from '#payables';
import { ADVANCE_CODE } from '../issuing/payment-segments';
import type { Reader835, ReportedClaim } from '../read-835';

/** Takes one way in which an 835 is wrong, in words. */
export type NoteDifference = (message: string) => void;

const FACTS = CLAIM_ROWS.pick('claimNumber', 'status', 'funding', 'serviceDate', 'sentUci');
// prettier-ignore
const AMOUNTS = CLAIM_ROWS.pick(
  'billed', 'allowed', 'notCovered', 'otherCarrier', 'deductible', 'copay', 'withhold', 'net', 'coveredUnits',
  'notOwed', 'writtenOff', 'overCeiling',
);

/** A row that an 835 must report. A mirrored denial is given as if the ledger had its reversal. */
export type ExpectedClaim = RowOf<typeof FACTS> &
  RowOf<typeof AMOUNTS> & { reversal: boolean; reasonCode: string | null };

function columns(reversal: string, sign: string): string {
  const amounts = AMOUNTS.names.map((name) => `${sign}${name} AS ${name}`);
  return `${FACTS.sql}, ${reversal} AS reversal, not_covered_adjustment ->> 'code' AS reason_code, ${amounts.join(', ')}`;
}

/** In the order of the 835. `$1` is the payment and `$2` its postings. */
export const EXPECTED_CLAIMS = `SELECT * FROM (
    SELECT ${columns('reversal', '')} FROM claim_rows WHERE posting_id = ANY($2)
    UNION ALL
    SELECT ${columns('true', '-')} FROM mirrored_denials mirror JOIN claim_rows USING (claim_number)
    WHERE mirror.payment_id = $1 AND NOT reversal
    OFFSET 0
  ) expected ORDER BY claim_number, reversal`;

/** It equals nothing, so an amount that is no number always shows as a difference. */
const UNREADABLE_AMOUNT = NaN as Cents;

export function centsOf(amount: string | undefined): Cents {
  return amount ? (parseMoney(amount) ?? UNREADABLE_AMOUNT) : NO_CENTS;
}

/** Names the first thing in which the 835's claim differs from the ledger's. */
export function differenceOf(reported: ReportedClaim, row: ExpectedClaim): string | undefined {
  const { clp, svc, patient, adjustments } = reported;
  const denied = row.status === 'denied';
  if (reported.serviceLines !== 1) return 'number of service lines';
  if (centsOf(clp[3]) !== row.billed || centsOf(svc[2]) !== row.billed) return 'billed amount';
  if (centsOf(clp[4]) !== row.net || centsOf(svc[3]) !== row.net) return 'paid amount';
  if (centsOf(reported.allowed) !== (denied ? 0 : row.allowed)) return 'allowed amount';
  if (parseUnits(svc[5] ?? '') !== row.coveredUnits) return 'units paid';
  if (reported.from !== compactDate(row.serviceDate)) return 'date of service';
  if ((clp[6] === 'MC') !== (row.funding === 'MCD')) return 'funding';
  if (patient[9] !== row.sentUci && significant(patient[9] ?? '') !== significant(row.sentUci)) return 'member';
  if (clp[2] === '4' && !denied) return 'status';

  const amounts = adjustments.map((adjustment) => centsOf(adjustment.amount));
  const [above, uncovered] = denied ? [NO_CENTS, row.billed] : ownCuts(row);
  const byOthers = sum([row.otherCarrier, row.writtenOff, row.notOwed]);
  const steps = denied
    ? [uncovered]
    : [above, uncovered, byOthers, row.deductible, row.copay, row.withhold, row.overCeiling];
  if (
    !reportsSteps(
      amounts,
      steps.filter((step) => step !== 0),
    )
  )
    return 'adjustments';
  if (uncovered !== 0 && !adjustments.some(({ code }) => code === row.reasonCode)) return 'reason code';
  const memberOwes = row.reversal ? 0 : sum(amounts.filter((_, index) => adjustments[index]?.group === 'PR'));
  return centsOf(clp[5]) === memberOwes ? undefined : "member's share";
}

/** What is above the rate and what is past a limit, less what is put down to earlier payers. */
function ownCuts({ billed, allowed, notCovered, notOwed, writtenOff, overCeiling }: ExpectedClaim): [Cents, Cents] {
  const [above, uncovered] = [
    minus(minus(billed, allowed), writtenOff),
    minus(notCovered, sum([notOwed, overCeiling])),
  ];
  return above * billed >= 0 ? [above, uncovered] : [NO_CENTS, sum([above, uncovered])];
}

/** An id as it is after X12 has cleaned and padded it. */
function significant(id: string): string {
  return id.replace(/^0+|[^A-Za-z0-9]/g, '');
}

/** Steps that share a code are summed, and then only their total can be compared. */
function reportsSteps(amounts: Cents[], steps: Cents[]): boolean {
  if (amounts.includes(NO_CENTS) || amounts.length > steps.length || sum(amounts) !== sum(steps)) return false;
  return amounts.length < steps.length || steps.every((step) => amounts.includes(step));
}

interface Outline {
  reader: Reader835;
  /** The sum of its CLP04s. */
  paid: Cents;
  payment: PaymentEntity;
  previous: PaymentEntity | undefined;
  traceNumber: string;
}

/** Checks all of an 835 but its claims. */
export function checkOutline({ reader, paid, payment, previous, traceNumber }: Outline, note: NoteDifference): void {
  const envelopeSegments = 4;
  if (Number(reader.first('SE')[1]) !== reader.segmentCount - envelopeSegments || reader.all('IEA').length !== 1) {
    note('Its 835 is not whole.');
  }
  const [, , amount, , method] = reader.first('BPR');
  if (centsOf(amount) !== payment.amount || method !== payment.method || reader.first('TRN')[2] !== traceNumber) {
    note('Its 835 gives another amount, method or number.');
  }
  const balances = reader.balances().map((balance) => ({ ...balance, cents: centsOf(balance.amount) }));
  const due = minus(paid, sum(balances.map(({ cents }) => cents)));
  if (due !== centsOf(amount)) note(`Its 835 pays ${amount}, but its claims less PLB come to ${formatMoney(due)}.`);
  const expected = [
    ...(payment.broughtBack > 0 ? [[previous?.checkNumber, payment.broughtBack]] : []),
    ...(payment.forwarded > 0 ? [[payment.checkNumber, negate(payment.forwarded)]] : []),
  ];
  const carried = balances.filter(({ code }) => code === 'FB').map(({ reference, cents }) => [reference, cents]);
  const raisedBy = (counts: (code: string) => boolean) =>
    sum(balances.map(({ code, cents }) => (counts(code) ? negate(cents) : NO_CENTS)));
  const advanced = raisedBy((code) => code === ADVANCE_CODE);
  const offset = raisedBy((code) => code !== 'FB' && code !== ADVANCE_CODE);
  if (String(carried) !== String(expected) || offset !== payment.settled || advanced !== payment.advanced) {
    note('The PLB of its 835 differs from its balances.');
  }
}
