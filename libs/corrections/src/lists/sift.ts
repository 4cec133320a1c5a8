import { cursorKey, type Page, pageOf, type PageRequest, pageSize } from '#database';

/** Fills a page from candidates that are read in the order of their claim numbers, and of which the rules keep only some. */
export async function siftedPage<Row extends { claimNumber: string }, Item extends { claimNumber: string }>(
  request: PageRequest,
  read: (after: string, limit: number) => Promise<Row[]>,
  sift: (rows: Row[]) => Promise<Item[]>,
): Promise<Page<Item>> {
  const items: Item[] = [];
  let after: string | undefined = String(cursorKey(request, 'string')[0] ?? '');
  for (let limit = pageSize(request) + 1; after !== undefined && items.length <= pageSize(request); limit = 2000) {
    const rows: Row[] = await read(after, limit);
    items.push(...(await sift(rows)));
    after = rows.length === limit ? rows.at(-1)?.claimNumber : undefined;
  }
  return pageOf(
    items,
    request,
    (item) => [item.claimNumber],
    (item) => item,
  );
}
