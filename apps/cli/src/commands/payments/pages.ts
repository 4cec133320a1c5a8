import type { Page, PageRequest } from '#database';

/** Every page of a list, for `Output.list`. */
export async function* everyPage<Item>(read: (request: PageRequest) => Promise<Page<Item>>): AsyncGenerator<Item[]> {
  let cursor: string | undefined;
  do {
    const page = await read({ cursor, limit: 1000 });
    yield page.items;
    cursor = page.next ?? undefined;
  } while (cursor);
}
