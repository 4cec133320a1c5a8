import { notFound } from '#kernel';
import type { ImportRun } from '#reference';
import type { Catalog } from './catalog';
import { setNamedBy } from './entities/shared-cells';

/** Taken by every change to the catalog, so that each one checks and overlays what the last one left. */
export const CATALOG_LOCK = 'catalog';

/** Checks what a row refers to. Each check notes its own problem, and gives whether it passed. */
export class ReferenceChecks {
  constructor(
    private readonly catalog: Catalog,
    private readonly run: ImportRun,
  ) {}

  /** Another board gets the same answer as one that does not exist. */
  board(row: number, board: string): boolean {
    const { board: own } = this.run.actor;
    if (own !== null && own !== board) return this.run.refuse(row, 'board', notFound(`board ${board}`));
    return this.catalog.findBoard(board) !== undefined || this.unknown(row, 'board', `board ${board}`, 'boards');
  }

  provider(row: number, upi: string): boolean {
    return this.catalog.findProvider({ upi }) !== undefined || this.unknown(row, 'upi', `provider ${upi}`, 'providers');
  }

  procedure(row: number, code: string): boolean {
    return this.catalog.hasProcedure(code) || this.unknown(row, 'procedure', `procedure ${code}`, 'procedures');
  }

  /** For a column of `procedureOrSetCell`. */
  procedureOrSet(row: number, value: string, column = 'procedure'): boolean {
    const set = setNamedBy(value);
    if (set !== undefined) return this.catalog.hasSet(set) || this.unknown(row, column, `set ${set}`, 'code_sets');
    return this.catalog.hasProcedure(value) || this.unknown(row, column, `procedure ${value}`, 'procedures');
  }

  private unknown(row: number, column: string, what: string, kind: string): false {
    return this.run.problem(row, column, `There is no ${what}. Add it to ${kind} first.`);
  }
}

/** For checks that have all been made, so that every problem of a row is reported. */
export function allPassed(...checks: boolean[]): boolean {
  return checks.every(Boolean);
}
