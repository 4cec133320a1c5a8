import type { Scope } from '#access';
import { Where } from '#database';

const OWN_PLAN = 'plan IN (SELECT plan FROM plans WHERE board = ?)';

/** The kept members. One belongs to each board that enrolled it or an alias of it, and to the board of each span in force. */
export function whereMemberInScope({ board }: Scope): Where {
  // OFFSET 0 makes it one probe for each member. Otherwise the planner reads all the board's spans to show one page.
  const covered = `EXISTS (SELECT FROM spans WHERE uci = members.uci AND superseded_at IS NULL AND ${OWN_PLAN} OFFSET 0)`;
  const merged = `aliases IS NOT NULL AND EXISTS (SELECT FROM members dropped WHERE merged_into = members.uci AND enrolled_by = ? OFFSET 0)`;
  return new Where().and('merged_into IS NULL').andWithin(`enrolled_by = ? OR ${covered} OR (${merged})`, board);
}

/** Boards that share a member each see only their own spans. */
export function whereSpanInScope({ board }: Scope): Where {
  return new Where().andWithin(OWN_PLAN, board);
}
