import { getOrAdd, groupBy } from '#kernel';
import { setNamedBy } from './entities/shared-cells';

/** Gives the look-up of the rows whose column names a procedure, or a set that holds it on any day. */
export function byProcedure<Row>(
  rows: readonly Row[],
  columnOf: (row: Row) => string,
  isProcedure: (procedureOrSet: string, procedure: string) => boolean,
): (procedure: string) => readonly Row[] {
  const named = groupBy(rows, columnOf);
  const ofSets = rows.filter((row) => setNamedBy(columnOf(row)) !== undefined);
  const none: readonly Row[] = [];
  if (ofSets.length === 0) return (procedure) => named.get(procedure) ?? none;
  const found = new Map<string, Row[]>();
  return (procedure) =>
    getOrAdd(found, procedure, () => [
      ...(named.get(procedure) ?? none),
      ...ofSets.filter((row) => isProcedure(columnOf(row), procedure)),
    ]);
}
