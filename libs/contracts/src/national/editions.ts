import { addDays, type CalendarDate } from '#kernel';
import { type Dated, overlaps } from '#reference';

// What a newer national file makes of the periods in which one code is in its set.

/** In order, with those that overlap or touch made one. */
export function joined(periods: readonly Dated[]): Dated[] {
  const result: Dated[] = [];
  for (const { from, to } of periods.toSorted((a, b) => (a.from ?? '').localeCompare(b.from ?? ''))) {
    const last = result.at(-1);
    if (!last || (last.to !== null && from !== null && addDays(last.to, 1) < from)) result.push({ from, to });
    else if (last.to !== null && (to === null || to > last.to)) last.to = to;
  }
  return result;
}

/** What is left of a period before a day. Nothing is before null. */
export function partBefore({ from, to }: Dated, day: CalendarDate | null): Dated[] {
  if (day === null || (from !== null && from >= day)) return [];
  return [{ from, to: to !== null && to < day ? to : addDays(day, -1) }];
}

/** From its first day, a list of codes says which are in the set. The days before stay as they were. */
export function afterCodeList(stored: readonly Dated[], isListed: boolean, from: CalendarDate | null): Dated[] {
  return joined([...stored.flatMap((period) => partBefore(period, from)), ...(isListed ? [{ from, to: null }] : [])]);
}

/** The whole list of exclusions leaves out those who were reinstated, so one that it lacks has ended by `asOf`. */
export function afterExclusionList(stored: readonly Dated[], listed: readonly Dated[], asOf: CalendarDate): Dated[] {
  const unlisted = stored.filter((period) => !listed.some((other) => overlaps(period, other)));
  return joined([...unlisted.flatMap((period) => partBefore(period, asOf)), ...listed]);
}

/** A month's supplement adds exclusions and ends those that it names, and says nothing of the rest. */
export function afterSupplement(stored: readonly Dated[], listed: readonly Dated[]): Dated[] {
  const ended = stored.map((period) => ({
    from: period.from,
    to: period.to ?? listed.find((other) => other.to !== null && overlaps(period, other))?.to ?? null,
  }));
  return joined([...ended, ...listed]);
}
