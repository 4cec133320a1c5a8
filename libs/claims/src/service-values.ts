import type { Cents, Units } from '#kernel';

/** What was done and billed: the values that a correction can change. */
export interface ServiceValues {
  procedure: string;
  modifiers: string[];
  units: Units;
  billed: Cents;
  place: string;
  /** What other payers paid. The claim's `otherCarrier` is the part of it that counted. */
  otherPaid: Cents;
  diagnoses: string[];
}

export type ValueName = keyof ServiceValues;

const VALUE_NAMES: ValueName[] = ['procedure', 'modifiers', 'units', 'billed', 'place', 'otherPaid', 'diagnoses'];

export function valuesOf({
  procedure,
  modifiers,
  units,
  billed,
  place,
  otherPaid,
  diagnoses,
}: ServiceValues): ServiceValues {
  return { procedure, modifiers, units, billed, place, otherPaid, diagnoses };
}

export function changedValues(before: ServiceValues, after: ServiceValues): ValueName[] {
  return VALUE_NAMES.filter((name) => before[name] !== after[name] && String(before[name]) !== String(after[name]));
}

interface SentClaim {
  origin: { sentValues: ServiceValues[] | null };
  service: ServiceValues;
}

/** Each version of the line that the provider sent, oldest first. */
export function versionsSent(claim: SentClaim): ServiceValues[] {
  return claim.origin.sentValues ?? [valuesOf(claim.service)];
}

/** What the provider last sent, whatever staff have made of it. */
export function lastSent(claim: SentClaim): ServiceValues {
  return claim.origin.sentValues?.at(-1) ?? claim.service;
}

/** What a code that staff type must look like to go out on an 835. */
export const CODE_SHAPES = {
  procedure: { pattern: /^[A-Z\d]{1,48}$/, most: 1, expected: 'a procedure code of letters and digits' },
  modifiers: { pattern: /^[A-Z\d]{2}$/, most: 4, expected: 'up to 4 modifiers of two characters' },
  place: { pattern: /^\d\d$/, most: 1, expected: 'a place of service of two digits' },
  diagnoses: { pattern: /^[A-Z\d]{1,4}\.?[A-Z\d]{0,4}$/, most: 12, expected: 'up to 12 diagnosis codes' },
};

/** Values under the names that the command and the API give them. */
export interface GivenValues extends Partial<Omit<ServiceValues, 'otherPaid' | 'diagnoses'>> {
  otherCarrier?: Cents;
  diagnosis?: string[];
}

export function valuesIn(given: GivenValues): Partial<ServiceValues> {
  const { units, billed, procedure, modifiers, place } = given;
  return { units, billed, procedure, modifiers, place, otherPaid: given.otherCarrier, diagnoses: given.diagnosis };
}
