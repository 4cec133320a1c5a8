import { changeOf, ImportRun } from '#reference';
import type { TableRow } from '#tabular';
import { mergedNotice } from '../aliases';
import { type MemberRow, MEMBERS } from '../entities/member.entity';

/**
 * Turns a row under an alias into one for the kept member. Only what it changes of the dropped member's details counts,
 * and a row under the kept UCI prevails, so a file from before the merge can be loaded again.
 */
export function underKeptUcis(
  rows: TableRow<MemberRow>[],
  keptUcis: ReadonlyMap<string, string>,
  stored: ReadonlyMap<string, MemberRow>,
  run: ImportRun,
): TableRow<MemberRow>[] {
  const given = new Set(rows.map((row) => row.values.uci));
  return rows.flatMap((row) => {
    const alias = row.values.uci ?? '';
    const uci = keptUcis.get(alias) ?? alias;
    if (uci === alias) return row;
    const uncounted = new ImportRun(run.actor, run.findings);
    const change = given.has(uci) ? undefined : changeOf(MEMBERS, row, stored.get(alias), uncounted);
    const outcome = change ? 'so the row changes that member' : 'whose details stand';
    run.findings.warn(row.number, 'uci', `${mergedNotice(alias, uci)}, ${outcome}.`);
    if (!change) {
      run.count(row.number, 'unchanged');
      return [];
    }
    given.add(uci);
    const changed = change.columns.map(({ key }) => key);
    const values = Object.fromEntries(changed.map((key) => [key, change.after[key as keyof MemberRow]]));
    return { ...row, given: new Set(changed), values: { ...change.after, ...stored.get(uci), ...values } };
  });
}
