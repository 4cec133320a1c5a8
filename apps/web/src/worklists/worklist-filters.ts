import type { Query } from '../api/types';
import { dateFilters, FUNDING_FILTER, useBoardChoice, useProviderChoice } from '../reference/choices';
import { useFilters } from '../ui/filters';

export function useWorklistFilters() {
  return useFilters<Query<'/v1/mismatches'>>([
    useBoardChoice(),
    useProviderChoice(),
    { name: 'uci', label: 'Member UCI' },
    FUNDING_FILTER,
    { name: 'reason', label: 'Reason' },
    ...dateFilters('Service'),
  ]);
}
