import type { Particulars } from '#x12';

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
