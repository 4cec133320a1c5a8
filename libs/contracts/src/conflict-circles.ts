import { type CalendarDate, groupBy, required, unique } from '#kernel';
import { coversDay } from '#reference';
import type { Catalog } from './catalog';
import type { ConflictRow } from './entities/conflict.entity';

/** One procedure's claims wait on another's. */
interface Link {
  row: ConflictRow;
  procedure: string;
  other: string;
}

export interface Circle {
  /** The last of its rows, in the order given. */
  row: ConflictRow;
  /** Those on it, in order. */
  procedures: string[];
  /** Like `90791 excludes 90837, and 90837 excludes 90791`. */
  words: string;
}

const FIRST_DAY = '0001-01-01';

/**
 * The rows that close a circle for some board on some day: without them there is none. In a circle, what pays would
 * depend on which claim came first. `setDates` are the days on which a set gains a code.
 */
export function circlesAmong(rows: readonly ConflictRow[], catalog: Catalog, setDates: CalendarDate[]): Circle[] {
  const places = new Map(rows.map((row, at) => [row, at]));
  const placeOf = ({ row }: Link) => places.get(row) ?? 0;
  let suspects = withoutDeadEnds(rows.flatMap((row) => linksOf(row, catalog)));
  const dates = unique([FIRST_DAY, ...setDates, ...suspects.flatMap(({ row }) => row.from ?? [])]);
  const circles: Circle[] = [];
  for (const board of unique(suspects.map(({ row }) => row.board))) {
    for (const date of dates) {
      const applies = ({ row, procedure, other }: Link) =>
        (row.board ?? board) === board &&
        coversDay(row, date) &&
        catalog.isProcedure(row.procedure, procedure, date) &&
        catalog.isProcedure(row.other, other, date);
      for (let circle; (circle = circleIn(suspects.filter(applies)));) {
        const { row } = circle.reduce((a, b) => (placeOf(b) > placeOf(a) ? b : a));
        const words = circle.map((link) => `${link.procedure} ${link.row.kind} ${link.other}`).join(', and ');
        circles.push({ row, procedures: circle.map((link) => link.procedure), words });
        suspects = suspects.filter((link) => link.row !== row);
      }
    }
  }
  return circles;
}

function linksOf(row: ConflictRow, catalog: Catalog): Link[] {
  const others = catalog.proceduresIn(row.other);
  return catalog
    .proceduresIn(row.procedure)
    .flatMap((procedure) => others.filter((other) => other !== procedure).map((other) => ({ row, procedure, other })));
}

/** The links from which one can go on for ever. */
function withoutDeadEnds(links: Link[]): Link[] {
  const into = groupBy(links, (link) => link.other);
  const ways = new Map([...groupBy(links, (link) => link.procedure)].map(([code, out]) => [code, out.length]));
  const ends = new Set([...into.keys()].filter((code) => !ways.has(code)));
  for (const end of ends) {
    for (const { procedure } of into.get(end) ?? []) {
      const left = (ways.get(procedure) ?? 0) - 1;
      ways.set(procedure, left);
      if (left === 0) ends.add(procedure);
    }
  }
  return links.filter((link) => !ends.has(link.other));
}

function circleIn(links: Link[]): Link[] | undefined {
  const onward = new Map(withoutDeadEnds(links).map((link) => [link.procedure, link]));
  const path = new Set<Link>();
  let [link] = onward.values();
  if (!link) return undefined;
  for (; !path.has(link); link = required(onward.get(link.other), 'a way on')) path.add(link);
  return [...path].slice([...path].indexOf(link));
}
