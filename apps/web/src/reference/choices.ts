import { useAll } from '../api/queries';
import { useMay, useMe } from '../shell/session';
import { useFilters } from '../ui/filters';
import { FUNDING } from '../ui/format';

export const FUNDING_FILTER = { name: 'funding', label: 'Funding', choices: FUNDING, width: 125 } as const;

/** The choice of a board, or false for a user who has only one. It serves as a filter or a field. */
export function useBoardChoice() {
  const { board } = useMe();
  const offered = useMay('reference.read') && board === null;
  const choices = useAll('/v1/boards', offered).map(({ board, name }) => ({ value: board, label: `${board} ${name}` }));
  return offered && ({ name: 'board', label: 'Board', choices, unset: 'All' } as const);
}

export function useBoardFilter() {
  const board = useBoardChoice();
  return useFilters<{ board?: string }>([board && { ...board, width: 220 }]);
}

export function useProviderChoice() {
  const offered = useMay('reference.read');
  const choices = useAll('/v1/providers', offered).map(({ upi, name }) => ({ value: upi, label: `${upi} ${name}` }));
  return offered && ({ name: 'upi', label: 'Provider', choices, unset: 'All', width: 130 } as const);
}

/** A provider's name, where the user may know it. */
export function useProviderName(): (upi: string) => string {
  const names = new Map(useAll('/v1/providers', useMay('reference.read')).map(({ upi, name }) => [upi, name]));
  return (upi) => [upi, names.get(upi)].filter(Boolean).join(' ');
}

export function usePlanChoices(): string[] {
  return useAll('/v1/plans', useMay('reference.read')).map(({ plan }) => plan);
}

export function dateFilters(what: string) {
  return [
    { name: 'from', label: `${what} from`, kind: 'date' },
    { name: 'to', label: `${what} to`, kind: 'date' },
  ] as const;
}

export const PERIOD_FIELDS = {
  from: { label: 'From', kind: 'date', required: true },
  to: { label: 'To', kind: 'date', hint: 'Empty for no end' },
} as const;

export const HISTORY_FILTER = {
  name: 'history',
  label: 'Show',
  unset: 'Current',
  choices: { true: 'With replaced' },
  width: 130,
} as const;
