import { isDeepStrictEqual } from 'node:util';
import { type CalendarDate, unique } from '#kernel';
import { type PolicyEntry, type Policy, sameEntry } from './policy';
import type { RuleTimeline } from './timeline';

export interface DatedChanges {
  from: CalendarDate;
  entries: PolicyEntry[];
}

/**
 * The layers to store so that an owner's changes are `wanted` from a date on. Changes that it loaded
 * for later dates still take effect then, and the rest of `wanted` lasts through them.
 */
export function schedule(
  timeline: RuleTimeline,
  board: string | null,
  from: CalendarDate,
  wanted: Policy,
): { layers: DatedChanges[]; warnings: string[] } {
  const layers: DatedChanges[] = [];
  const warnings: string[] = [];
  let before = timeline.on(board, from).changesOf(board);
  const carried = new Map(wanted);
  for (const date of [from, ...timeline.datesOf(board).filter((later) => later > from)]) {
    const stored = timeline.on(board, date).changesOf(board);
    for (const key of unique([...before.keys(), ...stored.keys()])) {
      const entry = stored.get(key);
      if (sameEntry(entry, before.get(key)) || sameEntry(entry, carried.get(key))) continue;
      warnings.push(
        `A change to ${key} was loaded for ${date} and stands from then. To replace it, load again from that date.`,
      );
      if (entry) carried.set(key, entry);
      else carried.delete(key);
    }
    if (!isDeepStrictEqual(carried, stored)) layers.push({ from: date, entries: [...carried.values()] });
    before = stored;
  }
  return { layers, warnings };
}
