import type { Query } from '../api/types';
import { useBoardChoice } from '../reference/choices';
import { useMe } from '../shell/session';
import { type Filter, useFilters } from '../ui/filters';

type RuleFilters = Query<'/v1/rules'> & Partial<Record<'search' | 'older' | 'newer', string>>;

export const SOURCES = { shipped: 'As shipped', state: "The state's change", board: "The board's change" };

/** Every tab begins by saying whose rules it shows. */
export function useRuleFilters(...others: Filter<RuleFilters>[]) {
  const choice = useBoardChoice();
  return useFilters<RuleFilters>([
    choice && { ...choice, label: 'Rules of', unset: 'The state', width: 220 },
    ...others,
  ]);
}

/** Whose rules a change would be, and whether this user may make it. */
export function useRuleOwner(chosen: string | undefined) {
  const me = useMe();
  const board = me.board ?? chosen;
  const writes = me.permissions.includes(board ? 'rules.write' : 'state.write');
  return { whose: board ? `board ${board}` : 'every board', writes };
}

export function editorAddress(board: string | undefined, start: { rule: string } | { add: 'rule' | 'reason' }): string {
  return `?${new URLSearchParams({ tab: 'editor', ...(board && { board }), ...start }).toString()}`;
}
