import {
  addDays,
  type CalendarDate,
  type Cents,
  daysBetween,
  NO_CENTS,
  NO_UNITS,
  ONE_UNIT,
  shareOut,
  sum,
} from '#kernel';
import { MAX_AMOUNT } from '../guides/element-check';
import type { Loop } from '../guides/loop';
import type { UnitLoop } from '../reading/envelopes';
import { addProblem, type Problem } from '../reading/problem';
import type { DateRange, Segment } from '../reading/segment';
import type { ServiceLine, Submission } from './submission';

export interface ReadSubmission {
  /** With a fault among the problems it holds only what could be read: fit to report, never to decide. */
  submission: Submission;
  problems: Problem[];
}

const INSTITUTIONAL = /X(223|096)$/;
const MEASURES: Record<string, ServiceLine['measure']> = { MJ: 'minutes', DA: 'days' };
/** The revenue codes whose units are days. */
const ROOM_AND_BOARD = /^(01\d|02[01]|100)\d$/;
const NO_DATES: DateRange = { from: '', to: '' };

/** CLM02, or zero where it is no amount. */
export function billedAmount(clm: Segment | undefined): Cents {
  const billed = clm?.money(2) ?? NO_CENTS;
  return Math.abs(billed) > MAX_AMOUNT ? NO_CENTS : billed;
}

/** Maps a unit of any 837 guide. */
export function readSubmission({ set, loop: claim, problems: found }: UnitLoop): ReadSubmission {
  const problems = [...found];
  const institutional = INSTITUTIONAL.test(set.guide?.release ?? '');
  const subscriberLevel = claim.ancestor('2000B');
  const heading = set.root?.segment('BHT');
  const clm = claim.segment('CLM');
  const statement = institutional ? claim.segment('DTP', '434')?.period(3) : undefined;
  const lineLoops = claim.loops('2400');
  const lines = lineLoops.map((line) => readLine(line, statement, problems));
  const otherInsurance = claim.loops('2320');
  addOtherPayments(lines, lineLoops, otherInsurance, set.guide?.version === '4010', problems);

  const submission: Submission = {
    form: institutional ? 'institutional' : 'professional',
    transactionType: heading?.code(6).slice(0, 10) ?? '',
    madeAt: heading?.moment(4) ?? null,
    billingProvider: readProvider(claim.ancestor('2000A')?.child('2010AA')),
    subscriber: readSubscriber(subscriberLevel?.child('2010BA')),
    patientIsDependent: claim.parent?.id === '2000C',
    payerOrder: subscriberLevel?.segment('SBR')?.code(1) ?? '',
    patientControlNumber: clm?.text(1).slice(0, 38) ?? '',
    billed: billedAmount(clm),
    place: clm?.code(5, 1) ?? '',
    frequency: clm?.code(5, 3) ?? '',
    originalClaimNumber: claim.segment('REF', 'F8')?.code(2) || null,
    authorizationNumber: claim.segment('REF', 'G1')?.code(2) || null,
    diagnoses: readDiagnoses(claim, institutional),
    carrierIndicator: otherInsurance.map(carrierIndicatorOf).find(Boolean) ?? null,
    lines,
  };
  return { submission, problems };
}

function carrierIndicatorOf(otherInsurance: Loop): string | undefined {
  return otherInsurance.child('2330A')?.segment('REF', 'IG')?.code(2);
}

function readProvider(loop: Loop | undefined): Submission['billingProvider'] {
  const name = loop?.segment('NM1');
  const kindOfId = name?.code(8);
  const id = name?.text(9).slice(0, 80) || null;
  const taxId =
    kindOfId === '24' || kindOfId === '34' ? id : (loop?.segment('REF', 'EI') ?? loop?.segment('REF', 'SY'))?.text(2);
  return {
    name: name?.text(3).slice(0, 60) ?? '',
    npi: kindOfId === 'XX' ? id : null,
    upi: loop?.segment('REF', '1G')?.code(2).slice(0, 50) || null,
    taxId: taxId?.replace(/[- ]/g, '').slice(0, 50) || null,
  };
}

function readSubscriber(loop: Loop | undefined): Submission['subscriber'] {
  const name = loop?.segment('NM1');
  return {
    id: name?.code(9).slice(0, 80) ?? '',
    lastName: name?.text(3).slice(0, 60) ?? '',
    firstName: name?.text(4).slice(0, 35) ?? '',
    middleName: name?.text(5).slice(0, 25) ?? '',
    birthDate: loop?.segment('DMG')?.date(2) ?? null,
  };
}

/** Empty without a principal diagnosis: another never takes its place. */
function readDiagnoses(claim: Loop, institutional: boolean): string[] {
  const diagnoses: string[] = [];
  for (const hi of claim.all('HI')) {
    for (let element = 1; element <= hi.elementCount && element <= 12; element++) {
      const qualifier = hi.code(element, 1);
      const isDiagnosis = institutional ? /^A?B[KF]$/.test(qualifier) : !/^B[PGO]$/.test(hi.code(1, 1));
      if (!isDiagnosis) continue;
      const code = hi.code(element, 2).replace('.', '').slice(0, 30);
      if (institutional && qualifier.endsWith('K')) diagnoses.unshift(code);
      else diagnoses.push(code);
    }
  }
  return diagnoses[0] ? diagnoses.filter(Boolean) : [];
}

function readLine(line: Loop, statement: DateRange | undefined, problems: Problem[]): ServiceLine {
  const professional = line.segment('SV1');
  const service = professional ?? line.segment('SV2');
  // SV2 has the elements of SV1, after a revenue code.
  const first = professional ? 1 : 2;
  const { from, to } = line.segment('DTP', '472')?.period(3) ?? statement ?? NO_DATES;
  const read: ServiceLine = {
    lineControlNumber: line.segment('REF', '6R')?.text(2) || null,
    from,
    to,
    procedure: service?.code(first, 2) ?? '',
    modifiers: service ? readModifiers(service, first, problems) : [],
    revenueCode: professional ? null : (service?.code(1).replace(/^\d{3}$/, '0$&') ?? null),
    billed: service?.money(first + 1) ?? NO_CENTS,
    quantity: service?.units(first + 3) ?? NO_UNITS,
    measure: MEASURES[service?.code(first + 2) ?? ''] ?? 'units',
    place: professional?.code(5) || null,
    otherCarrier: NO_CENTS,
  };
  if (statement && from === to) read.to = lastDayOfStay(read, statement);
  return read;
}

/** Many systems date a per-diem line by its first day alone. Read as one day, it would escape an overlap or an end of coverage. */
function lastDayOfStay({ from, quantity, measure, revenueCode }: ServiceLine, statement: DateRange): CalendarDate {
  const days = quantity / ONE_UNIT;
  const isPerDiem = measure === 'days' || ROOM_AND_BOARD.test(revenueCode ?? '');
  const fits =
    Number.isInteger(days) && days > 1 && from >= statement.from && days <= daysBetween(from, statement.to) + 1;
  return isPerDiem && fits ? addDays(from, days - 1) : from;
}

function readModifiers(service: Segment, element: number, problems: Problem[]): string[] {
  const modifiers: string[] = [];
  for (let component = 3; component <= 6; component++) {
    const modifier = service.code(element, component);
    if (modifier) modifiers.push(modifier);
  }
  if (modifiers.length > 0 && service.lengthOf(element, 3) === 0) {
    const message = "The place of a line's first modifier is empty. The next one was taken as the first.";
    addProblem(problems, { level: 'warning', segment: service.number, message });
  }
  return modifiers;
}

function addOtherPayments(
  lines: ServiceLine[],
  lineLoops: Loop[],
  insurance: Loop[],
  is4010: boolean,
  problems: Problem[],
) {
  const paidIn = (segments: (Segment | undefined)[]) => sum(segments.map((segment) => amountPaid(segment, problems)));
  if (!is4010 && lineLoops.some((line) => line.child('2430'))) {
    lines.forEach((line, index) => {
      line.otherCarrier = paidIn(lineLoops[index]?.loops('2430').map((payment) => payment.segment('SVD')) ?? []);
    });
    return;
  }
  if (insurance.length === 0 || lines.length === 0) return;
  // The 4010 institutional guide calls the payment C4.
  const payments = insurance.flatMap((payer) => payer.segment('AMT', 'D') ?? (is4010 ? payer.all('AMT', 'C4') : []));
  const weights = lines.map((line) => Math.max(line.billed, 0));
  const shares = shareOut(paidIn(is4010 ? payments.slice(0, 1) : payments), weights);
  lines.forEach((line, index) => (line.otherCarrier = shares[index] ?? NO_CENTS));
}

function amountPaid(segment: Segment | undefined, problems: Problem[]): Cents {
  const paid = segment?.money(2) ?? NO_CENTS;
  if (!segment || paid >= 0) return paid;
  const message = `The amount that the other payer paid (${segment.id}02) is negative.`;
  addProblem(problems, { level: 'submission', segment: segment.number, message });
  return NO_CENTS;
}
