import { addDays, type CalendarDate, getOrAdd } from '#kernel';

/** Inclusive at both ends. Null is no start, or no end. */
export interface Dated {
  from: CalendarDate | null;
  to: CalendarDate | null;
}

// Other systems write the last day for "no end", and no day follows it.
const [FIRST_DAY, LAST_DAY] = ['0001-01-01', '9999-12-31'];

export interface OverlayRules<Row> {
  /** Two rows that share any key cannot both be in force on one day. */
  keysOf(row: Row): string[];
  /** Whether two rows say the same, dates included. */
  same(a: Row, b: Row): boolean;
}

/** What is left in force of `source`: all of it, or a part. */
export interface Piece<Row> extends Dated {
  source: Row;
}

export interface Overlay<Row, Stored extends Row> {
  /** Stored rows that stand as they are. */
  kept: Stored[];
  /** Stored rows that go to history. */
  superseded: Stored[];
  /** What is to be stored: of the incoming rows, and what they left standing of superseded ones. */
  added: Piece<Row>[];
  /** Incoming rows that a later incoming row replaces, wholly or in part. */
  overridden: Map<Row, Row>;
}

/**
 * Lays dated rows over stored ones, in order. A row with the key and `from` of an older one replaces it whole;
 * otherwise it replaces what it overlaps.
 *
 * `from` is compared with the older rows as they stood before, not with remainders cut on the way. Otherwise a
 * January row and a February row laid over an open span would end it, and laying them again could change the result.
 */
export function overlay<Row extends Dated, Stored extends Row>(
  stored: readonly Stored[],
  incoming: readonly Row[],
  rules: OverlayRules<Row>,
): Overlay<Row, Stored> {
  const overridden = new Map<Row, Row>();
  const startsOf = (row: Row): string[] => rules.keysOf(row).map((key) => `${row.from} ${key}`);
  const starts = new Map<string, Row>();
  const replacementOf = (row: Row): Row | undefined =>
    startsOf(row)
      .map((start) => starts.get(start))
      .find(Boolean);

  const latestFirst: Row[] = [];
  for (const row of incoming.toReversed()) {
    const later = replacementOf(row);
    if (later) {
      if (!rules.same(row, later)) overridden.set(row, later);
      continue;
    }
    for (const start of startsOf(row)) starts.set(start, row);
    latestFirst.push(row);
  }

  const timeline = new Timeline(rules);
  for (const row of stored) if (!replacementOf(row)) timeline.add({ source: row, from: row.from, to: row.to });
  const isIncoming = new Set(latestFirst);
  for (const row of latestFirst.toReversed()) {
    for (const older of timeline.layOver(row)) if (isIncoming.has(older)) overridden.set(older, row);
  }
  return { ...difference(stored, timeline.pieces, rules), overridden };
}

/** A stored row keeps its id whenever the result holds one that says the same. */
function difference<Row extends Dated, Stored extends Row>(
  stored: readonly Stored[],
  pieces: Iterable<Piece<Row>>,
  rules: OverlayRules<Row>,
): Omit<Overlay<Row, Stored>, 'overridden'> {
  const placeOf = (row: Row, from: Dated['from']): string => `${from} ${rules.keysOf(row).join(' ')}`;
  const byPlace = new Map(stored.map((row) => [placeOf(row, row.from), row]));
  const kept = new Set<Stored>();
  const added: Piece<Row>[] = [];
  for (const piece of pieces) {
    const twin = byPlace.get(placeOf(piece.source, piece.from));
    if (twin && rules.same(twin, rowOf(piece))) kept.add(twin);
    else added.push(piece);
  }
  return { kept: [...kept], superseded: stored.filter((row) => !kept.has(row)), added };
}

export function rowOf<Row extends Dated>({ source, from, to }: Piece<Row>): Row {
  return { ...source, from, to };
}

export function coversDay({ from, to }: Dated, date: CalendarDate): boolean {
  return (from === null || from <= date) && (to === null || date <= to);
}

export function overlaps(a: Dated, b: Dated): boolean {
  return (b.from ?? FIRST_DAY) <= (a.to ?? LAST_DAY) && (a.from ?? FIRST_DAY) <= (b.to ?? LAST_DAY);
}

class Timeline<Row extends Dated> {
  readonly pieces = new Set<Piece<Row>>();
  private readonly byKey = new Map<string, Set<Piece<Row>>>();

  constructor(private readonly rules: OverlayRules<Row>) {}

  add(piece: Piece<Row>): void {
    this.pieces.add(piece);
    for (const rivals of this.rivalsOf(piece.source)) rivals.add(piece);
  }

  /** Returns the rows that it cut. */
  layOver(row: Row): Row[] {
    const cut = new Set(this.rivalsOf(row).flatMap((rivals) => [...rivals].filter((piece) => overlaps(piece, row))));
    for (const piece of cut) {
      this.pieces.delete(piece);
      for (const rivals of this.rivalsOf(piece.source)) rivals.delete(piece);
      if (row.from !== null && (piece.from ?? FIRST_DAY) < row.from) this.add({ ...piece, to: addDays(row.from, -1) });
      if (row.to !== null && row.to < (piece.to ?? LAST_DAY)) this.add({ ...piece, from: addDays(row.to, 1) });
    }
    this.add({ source: row, from: row.from, to: row.to });
    return [...cut].map((piece) => piece.source);
  }

  private rivalsOf(row: Row): Set<Piece<Row>>[] {
    return this.rules.keysOf(row).map((key) => getOrAdd(this.byKey, key, () => new Set()));
  }
}
