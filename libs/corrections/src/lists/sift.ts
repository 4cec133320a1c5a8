import { cursorKey, type Page, pageOf, type PageRequest, pageSize } from '#database';

const LARGEST_READ = 2000;

/** Fills a page from candidates that are read in the order of their claim numbers, and of which the rules keep only some. */
export async function siftedPage<Row extends { claimNumber: string }, Item extends { claimNumber: string }>(
  request: PageRequest,
  read: (after: string, limit: number) => Promise<Row[]>,
  sift: (rows: Row[]) => Promise<Item[]>,
): Promise<Page<Item>> {
  const items: Item[] = [];
  let after: string | undefined = String(cursorKey(request, 'string')[0] ?? '');
  // A few to spare, since most pages lose a few. Reads grow only where the rules keep little.
  let limit = Math.ceil(pageSize(request) * 1.2) + 1;
  while (after !== undefined && items.length <= pageSize(request)) {
    const rows: Row[] = await read(after, limit);
    items.push(...(await sift(rows)));
    after = rows.length === limit ? rows.at(-1)?.claimNumber : undefined;
    limit = Math.min(limit * 2, LARGEST_READ);
  }
  return pageOf(
    items,
    request,
    (item) => [item.claimNumber],
    (item) => item,
  );
}
