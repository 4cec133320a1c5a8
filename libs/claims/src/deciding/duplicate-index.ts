import { getOrAdd, unique } from '#kernel';
import type { RuleSet, SUSPICIONS } from '#rules';
import { type Claim, isLive } from '../claim';
import { familyOf } from '../claim-number';
import { lastSent, versionsSent } from '../line';
import { changedValues, VALUE_NAMES } from '../service-values';
import { closedByStaffFor, isDeniedAsDuplicate, isMisplaced, stillBillsItsDay } from '../standing';
import { chargesNothing, codesOf, sentAlike, shareADay } from './likeness';

export interface Repeats extends Pick<Claim['result'], 'duplicateOf' | 'resentOf' | 'suspectOf'> {
  suspicion: (typeof SUSPICIONS)[number] | null;
}

const NO_SUSPICION = { suspicion: null, suspectOf: null };
const NONE: readonly Claim[] = [];

const sameFamily = (a: Claim, b: Claim): boolean => familyOf(a.claimNumber) === familyOf(b.claimNumber);

function controlKeys(claim: Claim): string[] {
  const { upi, serviceDate } = claim.service;
  const keyOf = (sent: Pick<Claim['origin'], 'patientControlNumber' | 'lineControlNumber'>) =>
    `${upi} ${serviceDate} ${sent.patientControlNumber} ${sent.lineControlNumber}`;
  return claim.origin.sentValues ? unique(versionsSent(claim).map(keyOf)) : [keyOf(claim.origin)];
}

/** The claims that a batch could repeat: those stored, and those that the batch has made so far. */
export class DuplicateIndex {
  private readonly paying = new Map<string, Claim[]>();
  /** Those that staff denied, reversed or corrected, withdrawn since or not. */
  private readonly questioned = new Map<string, Claim[]>();
  private readonly byControlNumbers = new Map<string, Claim[]>();

  constructor(
    /** The file being taken in. Its lines are not "earlier" than each other. */
    private readonly fileId: number | null,
    /** Two merged UCIs are one person. */
    private readonly personOf: (uci: string) => string,
    /** For `UPI NUMBER`, a live claim of the submission that a `REF*F8` names. */
    private readonly named: ReadonlyMap<string, string> = new Map(),
  ) {}

  add(claim: Claim): void {
    for (const claims of this.listsFor(claim)) claims.push(claim);
  }

  remove(claim: Claim): void {
    for (const claims of this.listsFor(claim)) {
      const index = claims.findIndex((other) => other.claimNumber === claim.claimNumber);
      if (index >= 0) claims.splice(index, 1);
    }
  }

  /** With `standing`, the claim already pays, and keeps its place before those that came after it. */
  repeatedBy(claim: Claim, rules: RuleSet, standing: boolean): Repeats {
    const counts = (other: Claim) => !sameFamily(claim, other) && !(standing && other.claimNumber > claim.claimNumber);
    const duplicate =
      this.paying.get(this.serviceKey(claim))?.find((other) => paysFor(other, claim, rules) && counts(other)) ??
      this.closedCause(claim, rules);
    const twins = this.withControlNumbersOf(claim).filter(
      (other) => (other.handling.withdrawn || fromElsewhere(claim, other)) && !sameFamily(claim, other),
    );
    const resent = twins.find((other) => this.isResent(claim, other, rules, duplicate !== undefined));
    // Of two claims, the suspect is the one that came to pay second, whichever has the earlier number.
    const cleared = standing && claim.result.suspectOf === null;
    return {
      duplicateOf: duplicate?.claimNumber ?? null,
      resentOf: isLive(claim) ? claim.result.resentOf : (resent?.claimNumber ?? null),
      ...(cleared ? NO_SUSPICION : this.suspected(claim, twins, rules)),
    };
  }

  /** The claims that pay for the same service, or did until they were reversed for good. The claim itself may be one. */
  payingFor(claim: Claim, rules: RuleSet): readonly Claim[] {
    const alike = this.paying.get(this.serviceKey(claim)) ?? NONE;
    return alike.filter((other) => paysFor(other, claim, rules));
  }

  /** Those of any client, for the same provider and date. */
  withControlNumbersOf(claim: Claim): readonly Claim[] {
    if (this.byControlNumbers.size === 0) return NONE;
    return controlKeys(claim).flatMap((key) => this.byControlNumbers.get(key) ?? NONE);
  }

  /** A duplicate is not freed when staff deny its original for a reason that says nothing of the client or date. */
  private closedCause(claim: Claim, rules: RuleSet): Claim | undefined {
    const cause = claim.result.duplicateOf;
    if (cause === null || !isDeniedAsDuplicate(claim, rules)) return undefined;
    return this.questioned.get(this.serviceKey(claim))?.find((other) => {
      const isCause =
        familyOf(other.claimNumber) === familyOf(cause) && codesOf(other.service) === codesOf(claim.service);
      return isCause && other.staff.deniedByStaff && stillBillsItsDay(other, rules);
    });
  }

  /** Whether the claim is only `other` sent again. A line that the rules denied may be sent again in earnest. */
  private isResent(claim: Claim, other: Claim, rules: RuleSet, isDuplicate: boolean): boolean {
    if (this.personOf(other.service.uci) !== this.personOf(claim.service.uci)) return false;
    if (!sentAlike(claim, other, this.personOf)) return false;
    const arriving = claim.result.ruleSet === '';
    const earlier = arriving || other.claimNumber < claim.claimNumber;
    if (other.handling.withdrawn) {
      const wasDuplicate = isDeniedAsDuplicate(claim, rules);
      if (!earlier || !(arriving || wasDuplicate)) return false;
      // Sets are in the order in which they were made, and else in the order in which they came.
      const [made, withdrawn] = [claim.origin.madeAt, other.handling.withdrawnAt];
      return made === null || withdrawn === null || made === withdrawn ? wasDuplicate : made < withdrawn;
    }
    if (other.result.status === 'payable' || other.staff.foldedInto !== null || other.handling.reenteredAs !== null)
      return true;
    if (!isDeniedAsDuplicate(other, rules)) return other.staff.deniedByStaff;
    // A copy of a duplicate is no further straggler. Once the cause is gone, whichever is decided first pays.
    return earlier && (other.staff.deniedByStaff || isDuplicate);
  }

  private suspected(claim: Claim, twins: readonly Claim[], rules: RuleSet): Pick<Repeats, 'suspicion' | 'suspectOf'> {
    const { origin, service } = claim;
    const named = origin.namedClaim === null ? undefined : this.named.get(`${service.upi} ${origin.namedClaim}`);
    if (named) return { suspicion: 'namesClaim', suspectOf: named };

    const sameLine = twins.find((other) => {
      const sameProcedure = [other.service, lastSent(other)].some(({ procedure }) => procedure === service.procedure);
      return sameProcedure && !chargesNothing(other) && speaksForItsLine(other, claim, rules);
    });
    if (sameLine) return { suspicion: 'sameLine', suspectOf: sameLine.claimNumber };

    const decided = (this.questioned.size === 0 ? NONE : this.questioned.get(this.serviceKey(claim)))?.find((other) => {
      if (other.claimNumber > claim.claimNumber || sameFamily(claim, other)) return false;
      if (!shareADay(claim, other) || isMisplaced(other, rules)) return false;
      return closedByStaffFor(other, rules) !== null || repeatsCorrectedValue(claim, other);
    });
    return { suspicion: decided ? 'staffDecided' : null, suspectOf: decided?.claimNumber ?? null };
  }

  private serviceKey({ service }: Claim, codes = codesOf(service)): string {
    return `${this.personOf(service.uci)} ${service.upi} ${codes}`;
  }

  /** A claim that has a split is spoken for by that split. */
  private listsFor(claim: Claim): Claim[][] {
    const { origin, staff, result, handling } = claim;
    const lists: Claim[][] = [];
    if (handling.hasSplit) return lists;
    const into = (index: Map<string, Claim[]>, key: string) => lists.push(getOrAdd(index, key, () => []));
    if (result.status === 'payable' && !chargesNothing(claim)) into(this.paying, this.serviceKey(claim));
    if (staff.deniedByStaff || staff.staffValues !== null || handling.reversalReason !== null) {
      for (const codes of unique([claim.service, lastSent(claim)].map(codesOf)))
        into(this.questioned, this.serviceKey(claim, codes));
    }
    if (this.fileId === null || origin.fileId !== this.fileId || handling.withdrawn) {
      for (const key of controlKeys(claim)) into(this.byControlNumbers, key);
    }
    return lists;
  }
}

function paysFor(other: Claim, claim: Claim, rules: RuleSet): boolean {
  return shareADay(claim, other) && stillBillsItsDay(other, rules);
}

function fromElsewhere({ origin: a }: Claim, { origin: b }: Claim): boolean {
  return a.fileId !== b.fileId && a.submission !== b.submission;
}

/** It pays for the line, or staff have decided where the line is paid or that it is not. */
function speaksForItsLine(other: Claim, claim: Claim, rules: RuleSet): boolean {
  if (other.handling.withdrawn) return false;
  if (isLive(other)) return true;
  const decided =
    other.handling.reenteredAs !== null || (closedByStaffFor(other, rules) !== null && !isMisplaced(other, rules));
  return decided && other.claimNumber < claim.claimNumber;
}

function repeatsCorrectedValue(claim: Claim, other: Claim): boolean {
  const differing = changedValues(lastSent(other), claim.service);
  return VALUE_NAMES.some((name) => other.staff.staffValues?.[name] !== undefined && !differing.includes(name));
}
