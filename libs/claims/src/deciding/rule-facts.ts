import type { Procedure } from '#contracts';
import { ageOn, comparableName, daysBetween, isValidNpi, ONE_UNIT } from '#kernel';
import type { Member } from '#membership';
import type { Facts } from '#rules';
import type { Claim } from '../claim';
import type { Coverage } from './coverage';

const ICD_10_FROM = '2015-10-01';
const ICD_10 = /^[A-Z]\d[\dA-Z]{1,5}$/;
const ICD_9 = /^(\d{3,5}|V\d{2,4}|E\d{3,4})$/;

/** Rules compare dollars and whole units, as staff say them. Nothing is computed from these. */
export const inDollars = (cents: number): number => cents / 100;
export const inUnits = (thousandths: number): number => thousandths / ONE_UNIT;

function modifierCheck(modifier: string | null, procedure: Procedure | undefined): 'fits' | 'missing' | 'unlisted' {
  if (!procedure) return 'fits';
  if (modifier === null) return procedure.modifiers.length > 0 ? 'missing' : 'fits';
  return procedure.modifiers.includes(modifier) ? 'fits' : 'unlisted';
}

function differs(sent: string, known: string): boolean {
  return sent !== '' && sent !== known && comparableName(sent) !== comparableName(known);
}

/** The facts that are known before the claim is funded and priced. `decide` fills in the rest as it goes. */
export function ruleFacts(
  claim: Claim,
  member: Member,
  procedure: Procedure | undefined,
  coverage: Coverage,
  board: string,
): Facts<'adjudication'> {
  const modifier = claim.modifiers[0] ?? null;
  const lastDay = claim.serviceEnd ?? claim.serviceDate;
  return {
    board,
    upi: claim.upi,
    plan: coverage.plan?.plan ?? null,
    lineOfBusiness: coverage.plan?.lineOfBusiness ?? null,
    serviceDate: claim.serviceDate,
    daysOld: daysBetween(lastDay, claim.receivedDate),
    age: ageOn(member.birthDate, claim.serviceDate),
    pseudoMember: member.pseudo,
    institutional: claim.billType !== null,
    procedure: claim.procedure,
    procedureKnown: procedure !== undefined,
    system: procedure?.system ?? null,
    crisis: procedure?.crisis ?? false,
    unitMinutes: procedure?.unitMinutes ?? null,
    modifier,
    medicaidModifier: modifier !== null && !!procedure?.medicaidModifiers.includes(modifier),
    place: claim.place,
    units: inUnits(claim.units),
    billed: inDollars(claim.billed),
    outOfCounty: board !== claim.receivingBoard,
    coverage: coverage.position,
    modifierCheck: modifierCheck(modifier, procedure),
    diagnosisRequired: procedure?.diagnosisRequired ?? false,
    diagnosisWellFormed: (lastDay >= ICD_10_FROM ? ICD_10 : ICD_9).test(claim.diagnoses[0] ?? ''),
    authorizationRequired: procedure?.authorizationRequired ?? false,
    birthDateDiffers: claim.sentBirthDate !== null && claim.sentBirthDate !== member.birthDate,
    nameDiffers: differs(claim.sentLastName, member.lastName) || differs(claim.sentFirstName, member.firstName),
    npiFailsCheck: claim.sentNpi !== null && !isValidNpi(claim.sentNpi),
    funding: null,
    hasContract: null,
    hasRate: null,
    allowed: null,
    duplicate: null,
    duplicateOf: null,
    resent: null,
    resentOf: null,
    partlyCovered: null,
    authorized: null,
    overAuthorization: null,
    unitsWithinAuthorization: null,
    overDailyLimit: null,
    unitsWithinDailyLimit: null,
    overYearlyLimit: null,
    unitsWithinYearlyLimit: null,
  };
}
