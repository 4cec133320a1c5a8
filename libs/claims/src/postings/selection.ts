import type { Board } from '#contracts';
import { type DatabaseService, Where } from '#database';
import { type CalendarDate, type Cents, daysBetween, groupBy, sum } from '#kernel';
import { type Facts, messageOf, type RuleSet } from '#rules';

/** One provider's part in one board's weekly run. */
export interface FinalizationRun {
  board: Board;
  upi: string;
  date: CalendarDate;
  ruleSet: RuleSet;
}

export interface Waiting {
  why: string;
  rows: number;
  net: Cents;
}

/** What a run finalizes, and what it leaves. */
export interface Selection {
  claims: number;
  reversals: number;
  net: Cents;
  waiting: Waiting[];
}

/** Unposted rows that the rules cannot tell apart. */
interface Group extends Omit<Facts<'finalization'>, 'daysSinceReceived' | 'finalizeAfterDays'> {
  receivedDate: CalendarDate;
  behindReversal: boolean;
  inConflict: boolean;
  rows: number;
  net: Cents;
  /** Why they wait, if they do. */
  why?: string | undefined;
}

/** Families of claims, as `familyOf` names them. */
interface Families {
  withHeldSplit: string[];
  withWaitingReversal: string[];
  inConflict: string[];
}

const FAMILY = 'left(claim_number, 10)';
const FACT_NAMES = 'received_date, held, reversal, split_held, denied, funding, behind_reversal, in_conflict';

/** Asks the rules once for each group of like rows, and gives the condition that picks the rows to finalize. */
export async function select(
  database: DatabaseService,
  run: FinalizationRun,
): Promise<{ selection: Selection; chosen: Where }> {
  // Only the newest split of a family can be unfinalized, so a held one stands for the whole chain, on any board.
  const heldSplits = new Where().and(`upi = ? AND hold_reasons <> '{}' AND right(claim_number, 1) <> '0'`, run.upi);
  const families: Families = {
    withHeldSplit: await familiesOf(database, heldSplits),
    withWaitingReversal: [],
    inConflict: await familiesOf(database, new Where().and('upi = ?', run.upi), 'conflict_notes'),
  };
  let groups = await judgedGroups(database, run, families);

  // Whatever a board's rules say, a split is not paid ahead of the reversal of what it replaces.
  const waitingReversals = groups.filter((group) => group.reversal && group.why);
  if (waitingReversals.length > 0) {
    families.withWaitingReversal = await familiesOf(database, rowsOf(waitingReversals, run, families));
    groups = await judgedGroups(database, run, families);
  }

  const going = groups.filter((group) => !group.why);
  const waiting = groups.filter((group) => group.why);
  const selection = {
    claims: sum(going.map((group) => (group.reversal ? 0 : group.rows))),
    reversals: sum(going.map((group) => (group.reversal ? group.rows : 0))),
    net: sum(going.map((group) => group.net)),
    waiting: [...groupBy(waiting, (group) => group.why ?? '')].map(([why, alike]) => ({
      why,
      rows: sum(alike.map((group) => group.rows)),
      net: sum(alike.map((group) => group.net)),
    })),
  };
  return { selection, chosen: rowsOf(going, run, families) };
}

async function familiesOf(database: DatabaseService, where: Where, table = 'claims'): Promise<string[]> {
  const sql = `SELECT DISTINCT ${FAMILY} AS family FROM ${table} WHERE ${where.sql}`;
  return (await database.query<{ family: string }>(sql, where.values)).map((row) => row.family);
}

function unposted({ board, upi }: FinalizationRun): Where {
  return new Where().and('board = ? AND upi = ? AND posting_id IS NULL', board.board, upi);
}

/** The expressions for `FACT_NAMES`. */
function factsSql(where: Where, { withHeldSplit, withWaitingReversal, inConflict }: Families): string {
  return `received_date, hold_reasons <> '{}', reversal, reversal AND ${FAMILY} = ANY(${where.bind(withHeldSplit)}),
    status = 'denied', funding, ${FAMILY} = ANY(${where.bind(withWaitingReversal)}),
    ${FAMILY} = ANY(${where.bind(inConflict)})`;
}

async function judgedGroups(database: DatabaseService, run: FinalizationRun, families: Families): Promise<Group[]> {
  const where = unposted(run);
  const groups = await database.query<Group>(
    `SELECT ${FACT_NAMES}, count(*) AS rows, sum(net) AS net
     FROM (SELECT ${factsSql(where, families)}, net FROM claims WHERE ${where.sql}) facts (${FACT_NAMES}, net)
     GROUP BY ${FACT_NAMES} ORDER BY ${FACT_NAMES}`,
    where.values,
  );
  for (const group of groups) group.why = await whyWaiting(group, run);
  return groups;
}

async function whyWaiting(group: Group, { board, date, ruleSet }: FinalizationRun): Promise<string | undefined> {
  const { held, reversal, splitHeld, denied, funding } = group;
  const days = { daysSinceReceived: daysBetween(group.receivedDate, date), finalizeAfterDays: board.finalizeAfterDays };
  const facts = { ...days, held, reversal, splitHeld, denied, funding };
  const [rule] = await ruleSet.run('finalization', facts);
  if (rule) return messageOf('finalization', rule, facts);
  if (group.inConflict) return 'On the worklist of conflicts: reprocess it';
  return group.behindReversal ? 'The reversal before it waits' : undefined;
}

function rowsOf(groups: Group[], run: FinalizationRun, families: Families): Where {
  const where = unposted(run);
  const column = (fact: keyof Group, type: string) => `${where.bind(groups.map((group) => group[fact]))}::${type}[]`;
  const flags = (['held', 'reversal', 'splitHeld', 'denied'] as const).map((fact) => column(fact, 'boolean'));
  const columns = [
    column('receivedDate', 'date'),
    ...flags,
    column('funding', 'text'),
    column('behindReversal', 'boolean'),
    column('inConflict', 'boolean'),
  ];
  // `IS TRUE` keeps the groups a hashed filter. As a join, stale statistics can make it a scan for each group.
  return where.and(`((${factsSql(where, families)}) IN (SELECT * FROM unnest(${columns.join(', ')}))) IS TRUE`);
}
