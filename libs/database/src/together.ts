import DataLoader from 'dataloader';
import { refusalOfDatabaseError } from './errors';

/** Gives one result for each item, in order. */
export type Work<Item, Result> = (items: readonly Item[]) => Promise<Result[]>;

/** Gathers the calls of one turn of the event loop. The work starts after the last of them, so no result is stale. */
export function together<Item, Result>(work: Work<Item, Result>): (item: Item) => Promise<Result> {
  const alone = (item: Item) => work([item]).then(([result]) => result as Result, asError);
  const loader = new DataLoader<{ item: Item }, Result>(
    async (calls) => {
      const items = calls.map(({ item }) => item);
      try {
        return await work(items);
      } catch (error) {
        if (items.length === 1 || refusalOfDatabaseError(error)?.kind === 'unavailable') throw error;
        // One caller's bad value must fail no other.
        return Promise.all(items.map(alone));
      }
    },
    { cache: false, batchScheduleFn: setImmediate },
  );
  return (item) => loader.load({ item });
}

function asError(error: unknown): Error {
  return error instanceof Error ? error : new Error(String(error));
}
