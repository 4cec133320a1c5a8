import { Where } from '#database';
import type { Scope } from './actor';

/** Whose record it is. An owner left out is one that this kind of record does not have. */
export interface Owners {
  board?: string | null;
  upi?: string | null;
}

export function inScope(scope: Scope, owners: Owners): boolean {
  const within = (limit: string | null, owner?: string | null) =>
    limit === null || owner === undefined || owner === limit;
  return within(scope.board, owners.board) && within(scope.upi, owners.upi);
}

/** Starts a query's conditions with the caller's scope. `columns` names where the owners stand in the row. */
export function whereInScope(
  scope: Scope,
  columns: { board?: string; upi?: string } = { board: 'board', upi: 'upi' },
): Where {
  const where = new Where();
  if (columns.board) where.andWithin(`${columns.board} = ?`, scope.board);
  if (columns.upi) where.andWithin(`${columns.upi} = ?`, scope.upi);
  return where;
}
