import { type CalendarDate, invalid, Refusal } from '#kernel';
import type { AuthorizationStatus, DenialReason } from './authorization-codes';
import type { Authorization } from './entities/authorization.entity';

export type Terms = Pick<Authorization, 'from' | 'to' | 'units'>;

/** Who may give what to whom. */
export type AuthorizedService = Terms & Pick<Authorization, 'uci' | 'upi' | 'procedure'>;

export type Action = keyof typeof TRANSITIONS;

/** A denial can be reconsidered. A cancellation is final. */
const TRANSITIONS = {
  approve: { from: ['pending', 'denied'], to: 'approved' },
  modify: { from: ['pending', 'denied', 'approved', 'modified'], to: 'modified' },
  deny: { from: ['pending'], to: 'denied' },
  cancel: { from: ['pending', 'approved', 'modified'], to: 'cancelled' },
  revise: { from: ['pending'], to: 'pending' },
} as const satisfies Record<string, { from: AuthorizationStatus[]; to: AuthorizationStatus }>;

export interface Decision extends Partial<Terms> {
  reason?: DenialReason | undefined;
  note?: string | undefined;
}

const MOST_UNITS = 999_999_999;

export function isGranted({ status }: Pick<Authorization, 'status'>): boolean {
  return status === 'approved' || status === 'modified';
}

export function allows(status: AuthorizationStatus, action: Action): boolean {
  return TRANSITIONS[action].from.some((from) => from === status);
}

export function checkTerms({ from, to, units }: Terms): void {
  if (to < from) throw invalid(`The authorization would end on ${to}, before it starts on ${from}.`);
  if (units <= 0 || units > MOST_UNITS) throw invalid('The units must be more than zero and less than a million.');
}

export function sameTerms(a: Terms, b: Terms): boolean {
  return a.from === b.from && a.to === b.to && a.units === b.units;
}

export function requestedTerms({ requestedFrom, requestedTo, requestedUnits }: Authorization): Terms {
  return { from: requestedFrom, to: requestedTo, units: requestedUnits };
}

function asRequested({ from, to, units }: Terms) {
  return { requestedFrom: from, requestedTo: to, requestedUnits: units };
}

/** The authorization as the action leaves it. */
export function transition(
  before: Authorization,
  action: Action,
  decision: Decision,
  today: CalendarDate,
): Authorization {
  if (!allows(before.status, action)) {
    const needed = TRANSITIONS[action].from.join(' or ');
    const message = `Authorization ${before.authorizationNumber} is ${before.status}. To ${action} one, it must be ${needed}.`;
    throw new Refusal('WRONG_STATUS', message);
  }
  const { from = before.from, to = before.to, units = before.units, reason = null, note = null } = decision;
  const terms = { from, to, units };
  checkTerms(terms);
  if (action === 'modify' && sameTerms(terms, before)) throw invalid('Give other dates or units than it has.');
  if (action === 'approve' && (from < before.from || to > before.to || units > before.units)) {
    throw invalid('An approval gives at most what was asked. To give more or other days, modify it.');
  }
  const requested = action === 'revise' ? asRequested(terms) : {};
  return { ...before, ...terms, ...requested, status: TRANSITIONS[action].to, reason, note, changedOn: today };
}

export function sameService(a: AuthorizedService, b: AuthorizedService): boolean {
  return a.uci === b.uci && a.upi === b.upi && a.procedure === b.procedure;
}

/** One that already asks for, or gives, just this. A second would double the units. */
export function twinOf(
  service: AuthorizedService & { board: string },
  others: Iterable<Authorization>,
): Authorization | undefined {
  return [...others].find(
    (other) =>
      (other.status === 'pending' || isGranted(other)) &&
      other.board === service.board &&
      sameService(other, service) &&
      (sameTerms(other, service) || sameTerms(requestedTerms(other), service)),
  );
}

export function opened(
  authorizationNumber: string,
  {
    board,
    uci,
    upi,
    procedure,
    from,
    to,
    units,
    note,
  }: AuthorizedService & { board: string; note?: string | null | undefined },
  status: AuthorizationStatus,
  today: CalendarDate,
): Authorization {
  const terms = { from, to, units };
  const handling = { status, reason: null, note: note ?? null, receivedDate: today, changedOn: today, origin: null };
  return { authorizationNumber, board, uci, upi, procedure, ...terms, ...asRequested(terms), ...handling };
}
