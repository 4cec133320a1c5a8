import { type Actor, may } from '#access';
import { forbidden, type Refusal } from '#kernel';
import type { Findings } from '#tabular';

/** What became of a file's rows. */
export interface ImportCounts {
  /** Rows that replace nothing. */
  added: number;
  /** Rows that replace a stored one, or a part of one. */
  changed: number;
  unchanged: number;
}

export function isState(actor: Actor): boolean {
  return actor.board === null && may(actor, 'state.write');
}

/** One import under way: who is doing it, what it has found and what it has done. */
export class ImportRun {
  readonly counts: ImportCounts = { added: 0, changed: 0, unchanged: 0 };

  constructor(
    readonly actor: Actor,
    readonly findings: Findings,
    /** The kinds of the files that are loaded with this one, from a folder. */
    readonly alongside: readonly string[] = [],
  ) {}

  get isState(): boolean {
    return isState(this.actor);
  }

  count(_row: number, outcome: keyof ImportCounts): void {
    this.counts[outcome]++;
  }

  /** Notes a bad row. Gives false, so that a check can end with it. */
  problem(row: number, column: string | null, message: string): false {
    this.findings.problem(row, column, message);
    return false;
  }

  /** In a file it is one more bad row. For a single record it is the answer, with its own status. */
  refuse(row: number, column: string | null, refusal: Refusal): false {
    if (this.findings.file === null) throw refusal;
    return this.problem(row, column, refusal.message);
  }

  /** Passes for the state. Anyone else is told that only the state `does` this. */
  needsState(row: number, column: string | null, does: string): boolean {
    return this.isState || this.refuse(row, column, forbidden(`Only the state (an admin) ${does}.`));
  }
}
