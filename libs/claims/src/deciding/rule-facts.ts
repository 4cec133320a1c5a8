import type { Board, Funding, Procedure } from '#contracts';
import {
  ageOn,
  benefitYear,
  type Cents,
  comparableName,
  covers,
  daysBetween,
  isValidNpi,
  ONE_UNIT,
  type Units,
} from '#kernel';
import type { Member } from '#membership';
import type { Facts } from '#rules';
import type { Claim } from '../claim';
import { pointedDiagnoses } from '../line';
import type { OtherCoverage } from '../other-payers';
import { datesOfLine } from '../stay';
import type { Coverage } from './coverage';
import type { DecisionContext } from './decision-context';
import type { Repeats } from './duplicate-index';
import { medicaidCovers, systemOf } from './funding';
import type { Room } from './limits';
import type { Price } from './price';

const ICD_10_FROM = '2015-10-01';
const ICD_10 = /^[A-Z]\d[\dA-Z]{1,5}$/;
const ICD_9 = /^(\d{3,5}|V\d{2,4}|E\d{3,4})$/;

/** Rules compare dollars and whole units, as staff say them. Nothing is computed from these. */
const inDollars = (cents: Cents): number => cents / 100;
const inUnits = (units: Units): number => units / ONE_UNIT;

function modifierCheck(modifier: string | null, procedure: Procedure | undefined): 'fits' | 'missing' | 'unlisted' {
  if (!procedure) return 'fits';
  if (modifier === null) return procedure.modifierRequired && procedure.modifiers.length > 0 ? 'missing' : 'fits';
  return procedure.modifiers.includes(modifier) ? 'fits' : 'unlisted';
}

function differs(sent: string, known: string): boolean {
  return sent !== '' && sent !== known && comparableName(sent) !== comparableName(known);
}

/** The facts that are known before the claim is funded and priced. The others are null. */
export function serviceFacts(
  claim: Claim,
  member: Member,
  procedure: Procedure | undefined,
  coverage: Coverage,
  { board, yearStarts }: Board,
  { catalog, insured }: DecisionContext,
): Facts<'adjudication'> {
  const { origin, service } = claim;
  const modifier = service.modifiers[0] ?? null;
  const lastDay = datesOfLine(claim).last;
  const received = origin.firstReceivedDate ?? origin.receivedDate;
  const nextYearStarts = `${benefitYear(service.serviceDate, yearStarts) + 1}-${yearStarts}`;
  const diagnoses = pointedDiagnoses({
    diagnoses: service.diagnoses,
    diagnosisPointers: origin.diagnosisPointers,
    sentValues: origin.sentValues,
    staffValues: claim.staff.staffValues,
  });
  return {
    sets: catalog,
    board,
    upi: service.upi,
    plan: coverage.plan?.plan ?? null,
    lineOfBusiness: coverage.plan?.lineOfBusiness ?? null,
    serviceDate: service.serviceDate,
    daysOld: daysBetween(lastDay, received),
    age: ageOn(member.birthDate, service.serviceDate),
    pseudoMember: member.pseudo,
    institutional: origin.billType !== null,
    procedure: service.procedure,
    procedureKnown: procedure !== undefined,
    system: procedure ? systemOf(procedure, diagnoses) : null,
    crisis: procedure?.crisis ?? false,
    unitMinutes: procedure?.unitMinutes ?? null,
    modifier,
    medicaidModifier: !!procedure && medicaidCovers(procedure, modifier),
    place: service.place,
    units: inUnits(service.units),
    billed: inDollars(service.billed),
    modifiers: service.modifiers,
    diagnosis: diagnoses[0] ?? null,
    diagnoses,
    npi: catalog.npiOf(service.upi),
    practitioner: origin.practitioner,
    practitionerLevel: catalog.levelOf(origin.practitioner, service.upi, service.serviceDate),
    supervisor: origin.supervisor,
    facility: origin.facility,
    delayReason: origin.delayReason,
    payerId: origin.payerId,
    county: coverage.span?.county ?? null,
    rider: coverage.span?.rider ?? null,
    hasOtherInsurance: insured?.get(member.uci)?.some((period) => covers(period, service.serviceDate)) ?? false,
    otherPayerReported: !!origin.otherPayers?.length || service.otherPaid > 0 || origin.carrierIndicator !== null,
    daysAfterYearEnd: daysBetween(nextYearStarts, received) + 1,
    outOfCounty: board !== origin.receivingBoard,
    coverage: coverage.position,
    modifierCheck: modifierCheck(modifier, procedure),
    diagnosisRequired: procedure?.diagnosisRequired ?? false,
    diagnosisWellFormed: (lastDay >= ICD_10_FROM ? ICD_10 : ICD_9).test(service.diagnoses[0] ?? ''),
    authorizationRequired: procedure?.authorizationRequired ?? false,
    birthDateDiffers: origin.sentBirthDate !== null && origin.sentBirthDate !== member.birthDate,
    nameDiffers: differs(origin.sentLastName, member.lastName) || differs(origin.sentFirstName, member.firstName),
    npiFailsCheck: origin.sentNpi !== null && !isValidNpi(origin.sentNpi),
    funding: null,
    hasContract: null,
    hasRate: null,
    allowed: null,
    duplicate: null,
    duplicateOf: null,
    resent: null,
    resentOf: null,
    suspicion: null,
    suspectOf: null,
    partlyCovered: null,
    billsDischargeDay: null,
    otherPayerMissing: null,
    otherPayerDenial: null,
    clientOwes: null,
    overClientOwes: null,
    authorized: null,
    overAuthorization: null,
    unitsWithinAuthorization: null,
    overDailyLimit: null,
    unitsWithinDailyLimit: null,
    overYearlyLimit: null,
    unitsWithinYearlyLimit: null,
    overOtherLimit: null,
    unitsWithinOtherLimits: null,
    holdingLimit: null,
    unauthorizedPastLimit: null,
    excluded: null,
    lacksPrimary: null,
  };
}

/** Adds what the steps before the check have found. */
export function adjudicationFacts(
  known: Facts<'adjudication'>,
  service: Claim['service'],
  funding: Funding,
  price: Price,
  { duplicateOf, resentOf, suspicion, suspectOf }: Repeats,
  room: Room,
  others: OtherCoverage,
): Facts<'adjudication'> {
  return {
    ...known,
    funding,
    hasContract: price.contract !== undefined,
    hasRate: price.rate !== undefined,
    allowed: inDollars(price.allowed),
    duplicate: duplicateOf !== null,
    duplicateOf,
    resent: resentOf !== null,
    resentOf,
    suspicion,
    suspectOf,
    partlyCovered: room.coverage < room.discharge,
    billsDischargeDay: room.discharge < service.units,
    otherPayerMissing: others.missing,
    otherPayerDenial: others.denial,
    clientOwes: others.owed === null ? null : inDollars(others.owed),
    overClientOwes: others.owed !== null && price.allowed - others.paid > others.owed,
    authorized: room.authorizationNumber !== null,
    overAuthorization: room.authorization < room.coverage,
    unitsWithinAuthorization: inUnits(room.authorization),
    overDailyLimit: room.day < room.coverage,
    unitsWithinDailyLimit: inUnits(room.day),
    overYearlyLimit: room.year < room.coverage,
    unitsWithinYearlyLimit: inUnits(room.year),
    overOtherLimit: room.otherPeriod < room.coverage,
    unitsWithinOtherLimits: inUnits(room.otherPeriod),
    holdingLimit: room.holding,
    unauthorizedPastLimit: room.pastLimit < room.coverage,
    excluded: room.excludes < room.coverage,
    lacksPrimary: room.requires < room.coverage,
  };
}
