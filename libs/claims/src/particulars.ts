import type { Particulars } from '#x12';
import type { ClaimOrigin } from './entities/claim-parts';

export const NO_PARTICULARS: Particulars = {
  practitioner: null,
  supervisor: null,
  facility: null,
  delayReason: null,
  namedContract: null,
  contractNote: null,
  payerId: null,
};

export function particularsOf(sent: Particulars): Particulars {
  const { practitioner, supervisor, facility, delayReason, namedContract, contractNote, payerId } = sent;
  return { practitioner, supervisor, facility, delayReason, namedContract, contractNote, payerId };
}

/** As the provider last sent them. A finalized claim records a replacement only among its versions. */
export function latestParticulars(origin: Particulars & Pick<ClaimOrigin, 'sentValues'>): Particulars {
  return origin.sentValues ? particularsOf({ ...origin, ...origin.sentValues.at(-1) }) : origin;
}

const LABELS: Record<keyof Particulars, string> = {
  practitioner: 'practitioner',
  supervisor: 'supervisor',
  facility: 'service facility',
  delayReason: 'delay reason',
  namedContract: 'named contract',
  contractNote: 'note',
  payerId: 'payer id',
};

/** Empty where none has changed. */
export function describeParticulars(was: Particulars, now: Particulars): string {
  const changed = (Object.keys(LABELS) as (keyof Particulars)[]).filter((name) => was[name] !== now[name]);
  return changed
    .map((name) => `Its ${LABELS[name]} was ${was[name] ?? 'none'} and is ${now[name] ?? 'none'}.`)
    .join(' ');
}
