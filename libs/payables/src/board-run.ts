import { type Actor, inScope } from '#access';
import type { Board, Catalog } from '#contracts';
import { refusalOfDatabaseError } from '#database';
import { forbidden, notFound, type Progress, sideBySide } from '#kernel';

export interface BoardRunOptions {
  /** Every board in the caller's scope by default. */
  board?: string | undefined;
  progress?: Progress | undefined;
  signal?: AbortSignal | undefined;
}

/** A step failed for one provider. Nothing of it was stored, and the next run tries again. */
export interface Trouble {
  board: string;
  upi: string;
  message: string;
}

/** Enough to keep both Node and PostgreSQL busy. */
const PROVIDERS_AT_ONCE = 3;

export function boardsToRun(actor: Actor, catalog: Catalog, board: string | undefined): Board[] {
  if (actor.upi !== null) throw forbidden('This covers a whole board, and your access is limited to one provider.');
  const boards = catalog.rows.boards.filter((each) => inScope(actor, each) && (board ?? each.board) === each.board);
  if (board !== undefined && boards.length === 0) throw notFound(`board ${board}`);
  return boards;
}

/** Held while a board's payments are registered or posted, or its balances settled. */
export function paymentsLock(board: string): string {
  return `payments of board ${board}`;
}

/** Held while numbers are given out. Two boards of one county may share a tax id, and so their numbers. */
export function checkNumbersLock(taxId: string): string {
  return `check numbers of payer ${taxId}`;
}

/** Held while an 835 is issued, or a payment changed. One for all boards, since a denial and its split may be on different ones. */
export function remittancesLock(upi: string): string {
  return `remittances of provider ${upi}`;
}

/** A lost connection or a deadlock is no one provider's trouble. It is thrown on, so that a job is tried again. */
export function troubleOf({ board, upi }: { board: string; upi: string }, error: unknown): Trouble {
  if (refusalOfDatabaseError(error)?.kind === 'unavailable') throw error;
  return { board, upi, message: error instanceof Error ? error.message : String(error) };
}

/** Works on a few providers' items at once, telling how far it is, and gives the results in the items' order. */
export async function forEachProvider<Item, Result>(
  items: readonly Item[],
  label: string,
  { progress, signal }: BoardRunOptions,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  signal?.throwIfAborted();
  for await (const result of sideBySide(items, PROVIDERS_AT_ONCE, work)) {
    results.push(result);
    progress?.(results.length, items.length, label);
    signal?.throwIfAborted();
  }
  return results;
}
