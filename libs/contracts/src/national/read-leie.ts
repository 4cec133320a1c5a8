import { addDays, type CalendarDate, getOrAdd } from '#kernel';
import type { Dated } from '#reference';
import {
  cell,
  type CellColumn,
  type CellType,
  defineTable,
  type Findings,
  streamTable,
  type TableSource,
  unreadable,
} from '#tabular';

/** Zeros stand for none. */
function orZeros(type: CellType<string>): CellColumn<string | null> {
  const read: CellType<string | null>['read'] = (text, context) =>
    /^0+$/.test(text) ? null : type.read(text, context);
  return {
    type: { kind: type.kind, read, write: (value) => value ?? '0' },
    required: true,
    fallback: null,
    aliases: [],
  };
}

const LEIE = defineTable(
  'leie',
  { npi: orZeros(cell.npi), excldate: orZeros(cell.date), reindate: orZeros(cell.date) },
  ({ npi, excldate }, problem) => {
    if (npi !== null && excldate === null) problem('excldate', 'An exclusion needs its date.');
  },
);

/** By NPI, the days of each exclusion. Most rows have no NPI, and a claim could not be matched to them. */
export async function readLeie(
  source: TableSource,
  findings: Findings,
  today: CalendarDate,
): Promise<{ rows: number; excluded: Map<string, Dated[]> }> {
  const excluded = new Map<string, Dated[]>();
  let rows = 0;
  for await (const { values } of streamTable(source, LEIE, findings, { today, hasOtherColumns: true })) {
    rows++;
    const { npi, excldate: from, reindate } = values;
    if (npi === null || from === null) continue;
    const to = reindate && addDays(reindate, -1);
    if (to === null || to >= from) getOrAdd(excluded, npi, () => []).push({ from, to });
  }
  findings.refuseIfBad();
  if (rows === 0) throw unreadable(source.name, 'has no rows');
  return { rows, excluded };
}

/** The monthly files are named like 2610excl.csv and 2610rein.csv, and have the columns of the whole list. */
export function isSupplement(name: string): boolean {
  return /\d{4}[-_ ]?(excl|rein)(?![a-z])/i.test(name);
}
