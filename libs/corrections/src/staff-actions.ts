import { inScope } from '#access';
import {
  type Claim,
  CODE_SHAPES,
  familyOf,
  LARGEST_AMOUNT,
  MOST_UNITS,
  plainDiagnoses,
  type ServiceValues,
  type Subject,
  UNDECIDED,
  UNHANDLED,
  isFinalized,
} from '#claims';
import { addDays, type CalendarDate, daysBetween, invalid, notFound, required } from '#kernel';
import type { Desk } from './desk/desk';
import type { Change } from './desk/request';

export const STAFF_ACTIONS = [
  'hold',
  'release',
  'correct',
  'deny',
  'reverse',
  'refresh',
  'fold',
  'reenter',
  'payUnderPlan',
  'markIntentional',
  'setSecurityCode',
] satisfies StaffAction['action'][];

/** What staff can ask for. Each is one or two requests to the desk. */
export type StaffAction =
  | { action: 'hold' | 'deny' | 'reverse'; reason: string }
  | { action: 'release' | 'fold' | 'setSecurityCode' }
  | { action: 'correct'; reason: string; values: Partial<ServiceValues> }
  | { action: 'refresh'; currentRules?: boolean | undefined }
  | { action: 'reenter'; reason: string; uci?: string | undefined; serviceDate?: CalendarDate | undefined }
  | { action: 'payUnderPlan'; plan: string }
  | { action: 'markIntentional'; clear?: boolean | undefined };

export interface Sitting {
  desk: Desk;
  note: string | undefined;
  /** The newest claim of a family, as it stands at the desk. */
  newest(claimNumber: string): Claim | undefined;
  /** The claim that was re-entered for this one. */
  reentryOf(claim: Claim): Claim | undefined;
  drawNumber(): Promise<string>;
}

/** The given values, checked and in their stored form. */
export function checkedValues(given: Partial<ServiceValues>): Partial<ServiceValues> {
  const values = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  ) as Partial<ServiceValues>;
  for (const [name, { pattern, most, expected }] of Object.entries(CODE_SHAPES)) {
    const codes = [values[name as keyof typeof CODE_SHAPES] ?? []].flat();
    if (codes.length > most || !codes.every((code) => pattern.test(code))) throw invalid(`Expected ${expected}.`);
  }
  if (values.units !== undefined && (values.units <= 0 || values.units > MOST_UNITS)) {
    throw invalid('Units must be above zero and below 100,000. To take a claim back, deny or reverse it.');
  }
  if ([values.billed, values.otherPaid].some((amount = 0) => amount < 0 || amount > LARGEST_AMOUNT)) {
    throw invalid('An amount cannot be negative, or ten million dollars or more.');
  }
  return values.diagnoses ? { ...values, diagnoses: plainDiagnoses(values.diagnoses) } : values;
}

/** The service that an action would decide in a claim's place. */
export function subjectOf(claim: Claim, action: StaffAction): Subject {
  if (action.action === 'correct') return { ...claim, ...action.values };
  if (action.action === 'payUnderPlan') return { ...claim, plan: action.plan };
  if (action.action !== 'reenter') return claim;
  const { uci = claim.uci, serviceDate = claim.serviceDate } = action;
  const serviceEnd = claim.serviceEnd && addDays(claim.serviceEnd, daysBetween(claim.serviceDate, serviceDate));
  return { uci, serviceDate, serviceEnd, procedure: claim.procedure, plan: null };
}

export async function perform(claim: Claim, action: StaffAction, sitting: Sitting): Promise<Change> {
  const { desk, note } = sitting;
  const { plans } = desk.casework.facts;
  switch (action.action) {
    case 'fold':
      return fold(claim, sitting);
    case 'reenter':
      return reenter(claim, action, sitting);
    case 'release':
      return desk.apply(claim, { action: 'release', note });
    case 'payUnderPlan': {
      const plan = plans.get(action.plan);
      if (!plan || !inScope(desk.actor, plan)) throw notFound(`plan ${action.plan}`);
      return desk.apply(claim, { ...action, note });
    }
    case 'setSecurityCode': {
      const securityCode = plans.get(claim.plan ?? '')?.securityCode ?? null;
      const summary = `Security code set to ${securityCode ?? 'none'}, as on the claim's plan.`;
      return desk.apply(claim, { action: 'annotate', summary, fields: { securityCode }, note });
    }
    case 'markIntentional': {
      const summary = action.clear ? 'The claim follows eligibility again.' : "The claim's plan is marked intentional.";
      const intentionalNote = action.clear ? null : required(note, 'a note');
      return desk.apply(claim, { action: 'annotate', summary, fields: { intentionalNote }, note });
    }
    default:
      return desk.apply(claim, { ...action, note });
  }
}

function refused(claim: Claim, code: string, message: string): Change {
  return { before: claim, outcome: 'refused', code, message, reason: null, rows: [] };
}

/** Adds a late same-day service, which was denied as a duplicate, to the claim that it duplicates. */
async function fold(straggler: Claim, { desk, note, ...sitting }: Sitting): Promise<Change> {
  const name = `Claim ${straggler.claimNumber}`;
  const rules = desk.rulesFor(straggler);
  if (straggler.foldedInto)
    return refused(straggler, 'ALREADY_FOLDED', `${name} was already added to claim ${straggler.foldedInto}.`);
  if (straggler.resentOf)
    return refused(
      straggler,
      'NOT_A_STRAGGLER',
      `${name} is claim ${straggler.resentOf} sent again, not a further service.`,
    );
  const isDuplicate = rules.roleOf(straggler.notCoveredReason) === 'duplicate' && !straggler.withdrawn;
  const original = isDuplicate && straggler.duplicateOf ? sitting.newest(straggler.duplicateOf) : undefined;
  if (!original)
    return refused(straggler, 'NOT_A_STRAGGLER', `${name} does not stand denied as a duplicate of another claim.`);
  if (original.status === 'denied' || original.procedure !== straggler.procedure || original.serviceEnd !== null) {
    return refused(
      straggler,
      'NOT_A_STRAGGLER',
      `Claim ${original.claimNumber} does not pay for that one day's service. Enter the service as a new claim.`,
    );
  }
  const values = checkedValues({
    units: original.units + straggler.units,
    billed: original.billed + straggler.billed,
    otherPaid: original.otherPaid + straggler.otherPaid,
  });
  const reason = rules.reasonFor('straggler', original.funding).code;
  const why = [`Straggler ${straggler.claimNumber}.`, note].filter(Boolean).join(' ');
  const change = await desk.apply(original, { action: 'correct', reason, values, note: why });
  const foldedInto = change.rows.at(-1)?.claimNumber;
  if (foldedInto) desk.remark(straggler, `Its units were added to claim ${foldedInto}.`, { foldedInto });
  return change;
}

/** Denies or reverses a claim with the wrong client or date, and makes a new one: a split would carry the mistake on. */
async function reenter(claim: Claim, action: StaffAction & { action: 'reenter' }, sitting: Sitting): Promise<Change> {
  const { desk, note } = sitting;
  const { members, today } = desk.casework.facts;
  const subject = subjectOf(claim, action);
  const member = members.get(subject.uci);
  if (!member) throw notFound(`member ${subject.uci}`);
  if ((subject.serviceEnd ?? subject.serviceDate) > today)
    throw invalid('The date of service cannot be in the future.');
  const earlier = sitting.reentryOf(claim);
  if (earlier)
    return refused(
      claim,
      'ALREADY_REVERSED',
      `Claim ${claim.claimNumber} was already re-entered as ${earlier.claimNumber}.`,
    );
  if (claim.withdrawn) return refused(claim, 'DENIED_CLAIM', `The provider withdrew claim ${claim.claimNumber}.`);

  const claimNumber = await sitting.drawNumber();
  const linked: Claim = {
    ...claim,
    ...UNDECIDED,
    ...UNHANDLED,
    ...subject,
    claimNumber,
    submission: claimNumber,
    reenteredFrom: claim.claimNumber,
  };
  Object.assign(linked, {
    fileId: null,
    receivedDate: today,
    createdBy: desk.actor.name,
    multiLine: false,
    sentValues: null,
  });
  if (member.uci !== claim.uci) {
    Object.assign(linked, {
      sentUci: member.uci,
      sentLastName: member.lastName,
      sentFirstName: member.firstName,
      sentMiddleName: '',
      sentBirthDate: null,
    });
  }
  const change = await desk.apply(claim, {
    action: isFinalized(claim) ? 'reverse' : 'deny',
    reason: action.reason,
    linked,
    note,
  });
  const [withdrawn] = change.rows;
  if (!withdrawn) return change;
  const summary = `Re-entered as claim ${claimNumber}.`;
  desk.remark(withdrawn, summary);
  return { ...change, message: `${change.message} ${summary}`, rows: [...change.rows, await desk.admit(linked)] };
}

export function sameFamily(a: string, b: string | null): boolean {
  return b !== null && familyOf(a) === familyOf(b);
}
