import { invalid, unique } from '#kernel';
import type { Role, Scope } from './actor';

/** What a user or a token may do, and to whose records. */
export interface Grant extends Scope {
  roles: readonly Role[];
}

export function checkedGrant({ roles, board, upi }: Grant): Scope & { roles: Role[] } {
  if (roles.length === 0) throw invalid('Give at least one role.');
  if (roles.includes('provider')) {
    if (upi === null) throw invalid('The provider role needs the UPI of its provider.');
    if (roles.some((role) => role !== 'provider')) throw invalid('The provider role cannot be joined with another.');
  } else if (upi !== null) {
    throw invalid('Only the provider role is limited to a provider.');
  }
  if (roles.includes('admin') && board !== null) throw invalid('An admin is statewide. Leave out the board.');
  return { roles: unique(roles), board, upi };
}
