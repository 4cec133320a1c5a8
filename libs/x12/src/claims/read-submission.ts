import { addDays, type CalendarDate, type Cents, daysBetween, NO_CENTS, NO_UNITS, ONE_UNIT } from '#kernel';
import { MAX_AMOUNT } from '../guides/element-check';
import type { Loop } from '../guides/loop';
import type { UnitLoop } from '../reading/envelopes';
import { addProblem, type Problem } from '../reading/problem';
import type { DateRange, Segment } from '../reading/segment';
import { readSite } from '../reading/site';
import { isInpatient, isRoomAndBoard } from './institutional-codes';
import { addOtherPayers } from './read-other-payers';
import { particularsOfLines, payerLoop } from './read-particulars';
import type { Particulars, ServiceLine, Submission } from './submission';

export interface ReadSubmission {
  /** With a fault among the problems it holds only what could be read: fit to report, never to decide. */
  submission: Submission;
  problems: Problem[];
}

const INSTITUTIONAL = /X(223|096)$/;
const MEASURES: Record<string, ServiceLine['measure']> = { MJ: 'minutes', DA: 'days' };
const STILL_A_PATIENT = /^3\d$/;
/** The first bill of a stay that goes on, and a later one. */
const INTERIM_FREQUENCIES = ['2', '3'];
const MOST_POINTERS = 4;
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
  const diagnoses = readDiagnoses(claim, institutional);
  const payerOrder = subscriberLevel?.segment('SBR')?.code(1) ?? '';
  const discharge = statement && dayOfDischarge(claim, statement);
  const above = { statement, discharge, diagnoses, particularsOf: particularsOfLines(claim) };
  const lines = claim.loops('2400').map((line) => readLine(line, above, problems));
  addOtherPayers(lines, claim, payerOrder, set.guide?.version === '4010', problems);

  const submission: Submission = {
    form: institutional ? 'institutional' : 'professional',
    transactionType: heading?.code(6).slice(0, 10) ?? '',
    madeAt: heading?.moment(4) ?? null,
    billingProvider: readProvider(claim.ancestor('2000A')?.child('2010AA'), payerLoop(claim)),
    subscriber: readSubscriber(subscriberLevel?.child('2010BA')),
    patientIsDependent: claim.parent?.id === '2000C',
    payerOrder,
    patientControlNumber: clm?.text(1).slice(0, 38) ?? '',
    billed: billedAmount(clm),
    place: clm?.code(5, 1) ?? '',
    frequency: clm?.code(5, 3) ?? '',
    originalClaimNumber: claim.segment('REF', 'F8')?.code(2) || null,
    authorizationNumber: claim.segment('REF', 'G1')?.code(2) || null,
    diagnoses,
    carrierIndicator: claim.loops('2320').map(carrierIndicatorOf).find(Boolean) ?? null,
    lines,
  };
  return { submission, problems };
}

function carrierIndicatorOf(otherInsurance: Loop): string | undefined {
  return otherInsurance.child('2330A')?.segment('REF', 'IG')?.code(2);
}

function readProvider(loop: Loop | undefined, payer: Loop | undefined): Submission['billingProvider'] {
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
    site: readSite(loop, payer),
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

/** None for a client who is still there, or who left on the day of admission. */
function dayOfDischarge(claim: Loop, statement: DateRange): CalendarDate | undefined {
  const clm = claim.segment('CLM');
  const interim =
    STILL_A_PATIENT.test(claim.segment('CL1')?.code(3) ?? '') || INTERIM_FREQUENCIES.includes(clm?.code(5, 3) ?? '');
  if (interim || !isInpatient(clm?.code(5, 1) ?? '')) return undefined;
  const admitted = claim.segment('DTP', '435')?.text(3).slice(0, 8);
  const sameDay = statement.from === statement.to && (!admitted || admitted >= statement.to.replaceAll('-', ''));
  return sameDay ? undefined : statement.to;
}

/** What a line takes from its claim. */
interface ClaimLevel {
  statement: DateRange | undefined;
  discharge: CalendarDate | undefined;
  diagnoses: string[];
  particularsOf: (line: Loop) => Particulars;
}

function readLine(line: Loop, above: ClaimLevel, problems: Problem[]): ServiceLine {
  const { statement, discharge, diagnoses, particularsOf } = above;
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
    otherPayers: null,
    diagnosisPointers: professional ? readPointers(professional, diagnoses.length, problems) : null,
    discharged: false,
    particulars: particularsOf(line),
  };
  if (statement && from === to) read.to = lastDayOfStay(read, statement);
  read.discharged = read.to === discharge && isPerDiem(read);
  return read;
}

function isPerDiem({ measure, revenueCode }: ServiceLine): boolean {
  return measure === 'days' || isRoomAndBoard(revenueCode);
}

function readPointers(service: Segment, diagnosisCount: number, problems: Problem[]): number[] | null {
  const pointers: number[] = [];
  for (let component = 1; component <= MOST_POINTERS && service.lengthOf(7, component) > 0; component++) {
    const pointer = Number(service.peek(7, component));
    if (Number.isInteger(pointer) && pointer >= 1 && pointer <= diagnosisCount) {
      if (!pointers.includes(pointer)) pointers.push(pointer);
    } else if (diagnosisCount > 0) {
      const message = `A line points at a diagnosis (SV107-${component}) that is not among the claim's ${diagnosisCount}. That pointer is left out.`;
      addProblem(problems, { level: 'warning', segment: service.number, message });
    }
  }
  const all = pointers.length === diagnosisCount && pointers.every((pointer, at) => pointer === at + 1);
  return all || pointers.length === 0 ? null : pointers;
}

/** Many systems date a per-diem line by its first day alone. Read as one day, it would escape an overlap or an end of coverage. */
function lastDayOfStay(line: ServiceLine, statement: DateRange): CalendarDate {
  const { from, quantity } = line;
  const days = quantity / ONE_UNIT;
  const fits =
    Number.isInteger(days) && days > 1 && from >= statement.from && days <= daysBetween(from, statement.to) + 1;
  return isPerDiem(line) && fits ? addDays(from, days - 1) : from;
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
