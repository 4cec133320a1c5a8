import type { Claim } from '../claim';
import { lastSent, versionsSent } from '../line';
import { changedValues, type SentLine, type ServiceValues } from '../service-values';
import { lastDayBilled } from './service-days';

/** The procedure and the modifiers, in any order. */
export function codesOf({ procedure, modifiers }: Pick<ServiceValues, 'procedure' | 'modifiers'>): string {
  return `${procedure} ${modifiers.length > 1 ? [...new Set(modifiers)].sort().join() : modifiers.join()}`;
}

export function shareADay({ service: a }: Claim, { service: b }: Claim): boolean {
  return a.serviceDate <= lastDayBilled(b) && b.serviceDate <= lastDayBilled(a);
}

/** It only reports a service. */
export function chargesNothing(claim: Claim): boolean {
  return claim.service.billed === 0 && lastSent(claim).billed === 0;
}

/** The changed claim bills no service that it did not bill before. */
export function billsNothingNew(before: Claim, after: Claim): boolean {
  return (
    codesOf(after.service) === codesOf(before.service) &&
    lastDayBilled(after.service) <= lastDayBilled(before.service) &&
    (!chargesNothing(before) || chargesNothing(after))
  );
}

function someVersions(a: Claim, b: Claim, alike: (one: SentLine, other: SentLine) => boolean): boolean {
  const others = versionsSent(b);
  return versionsSent(a).some((one) => others.some((other) => alike(one, other)));
}

const sameNumbers = (a: SentLine, b: SentLine): boolean =>
  a.patientControlNumber === b.patientControlNumber && a.lineControlNumber === b.lineControlNumber;

/** Two lines of one submission may have no control numbers, or may have had each other's before it was renumbered. */
export function shareControlNumbers(a: Claim, b: Claim): boolean {
  if (a.origin.submission !== b.origin.submission) return someVersions(a, b, sameNumbers);
  return lastSent(a).lineControlNumber !== null && sameNumbers(lastSent(a), lastSent(b));
}

/** The provider has at some time sent the two with the same control numbers, client, dates and values. */
export function sentAlike(a: Claim, b: Claim, personOf: (uci: string) => string): boolean {
  return someVersions(a, b, (one, other) => {
    const sameDays = one.serviceDate === other.serviceDate && one.serviceEnd === other.serviceEnd;
    const sameClient = personOf(one.uci) === personOf(other.uci);
    return sameNumbers(one, other) && sameClient && sameDays && changedValues(one, other).length === 0;
  });
}
