import { keepPreviousData, QueryClient, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { call } from './client';
import { Problem } from './problem';
import type { Item, Params, PathWith, Reply } from './types';

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // A request that nobody asked for would keep an idle sign-in alive, and be audited as a look.
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
      networkMode: 'always',
      retry: (failures, error) => failures < 1 && error instanceof Problem && error.status === 0,
    },
    mutations: { networkMode: 'always' },
  },
});

/** After a write, everything on the screen is read again. */
export function refreshAll(): Promise<void> {
  return queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'preview' });
}

const LASTS = 5 * 60_000;

interface Options<Data> {
  enabled?: boolean;
  pollWhile?: (data: Data) => boolean;
  /** For what seldom changes: not read again by each page that uses it. */
  lasting?: boolean;
}

export function useGet<P extends PathWith<'get'>>(path: P, params?: Params<P>, options: Options<Reply<P>> = {}) {
  return useQuery<Reply<P>>({
    queryKey: [path, params],
    queryFn: () => call('get', path, params) as Promise<Reply<P>>,
    enabled: options.enabled,
    staleTime: options.lasting ? LASTS : 0,
    refetchInterval: ({ state }) => (!state.error && state.data && options.pollWhile?.(state.data) ? 1000 : false),
  });
}

export interface Listing<Row> {
  data: Row[] | undefined;
  error: Error | null;
  /** The rows are those of the filter before. */
  stale: boolean;
  more?: { load: () => void; loading: boolean };
  refetch: () => unknown;
}

/** A list that grows by a page at a time. */
export function useList<P extends PathWith<'get'>>(
  path: P,
  params?: Params<P>,
  { enabled, pollWhile }: Options<Item<P>[]> = {},
): Listing<Item<P>> {
  type Page = { items: Item<P>[]; next: string | null };
  const { query, ...rest } = (params ?? {}) as { query?: object };
  const rowsOf = (pages: Page[] = []) => pages.flatMap((page) => page.items);
  const list = useInfiniteQuery({
    queryKey: [path, params, 'pages'],
    queryFn: ({ pageParam: cursor }) => call('get', path, { ...rest, query: { ...query, cursor } }) as Promise<Page>,
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.next,
    placeholderData: keepPreviousData,
    enabled,
    refetchInterval: ({ state }) => (!state.error && pollWhile?.(rowsOf(state.data?.pages)) ? 2000 : false),
  });
  return {
    data: list.data && rowsOf(list.data.pages),
    error: list.error,
    stale: list.isPlaceholderData,
    more: list.hasNextPage ? { load: () => void list.fetchNextPage(), loading: list.isFetchingNextPage } : undefined,
    refetch: list.refetch,
  };
}

/** Every row of a short list, for a choice. */
export function useAll<P extends PathWith<'get'>>(path: P, enabled = true): Item<P>[] {
  const readAll = async () => {
    const rows: Item<P>[] = [];
    let cursor: string | undefined;
    do {
      const page = (await call('get', path, { query: { limit: 1000, cursor } })) as {
        items: Item<P>[];
        next: string | null;
      };
      rows.push(...page.items);
      cursor = page.next ?? undefined;
    } while (cursor);
    return rows;
  };
  return useQuery({ queryKey: [path, 'all'], queryFn: readAll, enabled, staleTime: LASTS }).data ?? [];
}
