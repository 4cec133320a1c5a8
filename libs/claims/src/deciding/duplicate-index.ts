import { getOrAdd } from '#kernel';
import type { RuleSet } from '#rules';
import type { Claim } from '../claim';
import { familyOf } from '../claim-number';
import { changedValues, versionsSent } from '../service-values';
import { lastDayBilled } from './service-days';

function serviceKey({ service: { uci, upi, procedure, modifiers } }: Claim): string {
  return `${uci} ${upi} ${procedure} ${modifiers.length > 1 ? [...new Set(modifiers)].sort().join() : modifiers.join()}`;
}

/** The changed claim bills no service that it did not bill before. */
export function billsNothingNew(before: Claim, after: Claim): boolean {
  return serviceKey(after) === serviceKey(before) && lastDayBilled(after.service) <= lastDayBilled(before.service);
}

/** The provider has at some time sent the two with the same values. */
export function sentAlike(a: Claim, b: Claim): boolean {
  return versionsSent(a).some((one) => versionsSent(b).some((other) => changedValues(one, other).length === 0));
}

export function controlKey({ origin, service }: Claim): string {
  return `${service.uci} ${service.serviceDate} ${origin.patientControlNumber} ${origin.lineControlNumber}`;
}

export type Repeats = Pick<Claim['result'], 'duplicateOf' | 'resentOf'>;

/** The claims that a batch could repeat: those stored, and those that the batch has made so far. */
export class DuplicateIndex {
  private readonly byService = new Map<string, Claim[]>();
  private readonly byControlNumbers = new Map<string, Claim[]>();

  /** `fileId` is the file being taken in. Its lines are not "earlier" than each other. */
  constructor(private readonly fileId: number | null) {}

  add(claim: Claim): void {
    for (const claims of this.listsFor(claim)) claims.push(claim);
  }

  remove(claim: Claim): void {
    for (const claims of this.listsFor(claim)) {
      const index = claims.findIndex((other) => other.claimNumber === claim.claimNumber);
      if (index >= 0) claims.splice(index, 1);
    }
  }

  repeatedBy(claim: Claim, rules: RuleSet, earlierOnly: boolean): Repeats {
    // A new claim starts out denied. One that already pays keeps its place before its twins.
    const resentOf = claim.result.status === 'denied' ? this.resentOf(claim, rules) : claim.result.resentOf;
    return { resentOf, duplicateOf: this.duplicateOf(claim, rules, earlierOnly) };
  }

  /** With `earlierOnly`, a claim that already pays keeps its place before those that came after it. */
  private duplicateOf(claim: Claim, rules: RuleSet, earlierOnly: boolean): string | null {
    const lastDay = lastDayBilled(claim.service);
    const duplicate = this.byService.get(serviceKey(claim))?.find((other) => {
      if (other.service.serviceDate > lastDay || lastDayBilled(other.service) < claim.service.serviceDate) return false;
      if (familyOf(other.claimNumber) === familyOf(claim.claimNumber)) return false;
      if (earlierOnly && other.claimNumber > claim.claimNumber) return false;
      const reversedFor = rules.roleOf(other.handling.reversalReason);
      return reversedFor !== 'wrongClient' && reversedFor !== 'wrongDate';
    });
    return duplicate?.claimNumber ?? null;
  }

  /**
   * The line of another file that this one repeats. One that the rules denied may be sent again, and so a denial
   * that is decided again must look for its twin too. It passes over duplicates, whose fate may follow from its own.
   */
  private resentOf(claim: Claim, rules: RuleSet): string | null {
    if (this.byControlNumbers.size === 0) return null;
    const arriving = claim.result.ruleSet === '';
    const twin = this.byControlNumbers.get(controlKey(claim))?.find((other) => {
      if (
        other.service.upi !== claim.service.upi ||
        other.service.serviceEnd !== claim.service.serviceEnd ||
        other.origin.fileId === claim.origin.fileId
      )
        return false;
      const counts =
        other.result.status === 'payable' ||
        (rules.roleOf(other.result.notCoveredReason) === 'duplicate' ? arriving : other.staff.deniedByStaff);
      return counts && sentAlike(claim, other);
    });
    return twin?.claimNumber ?? null;
  }

  /** A claim that has a split is spoken for by that split, and a withdrawn one by nothing. */
  private listsFor(claim: Claim): Claim[][] {
    const lists: Claim[][] = [];
    if (claim.handling.hasSplit || claim.handling.withdrawn) return lists;
    if (claim.result.status === 'payable') lists.push(getOrAdd(this.byService, serviceKey(claim), () => []));
    if (claim.origin.fileId !== null && claim.origin.fileId !== this.fileId) {
      lists.push(getOrAdd(this.byControlNumbers, controlKey(claim), () => []));
    }
    return lists;
  }
}
