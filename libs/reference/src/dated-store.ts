import type { Actor, AuditEntry, AuditService } from '#access';
import { cursorKey, type DatabaseService, type Page, pageOf, type PageRequest, pageSize, type Where } from '#database';
import { groupBy } from '#kernel';
import type { Table, TableRow } from '#tabular';
import { differingColumns } from './compare';
import type { ImportRun } from './import-run';
import { type Dated, type Overlay, overlaps, overlay, rowOf } from './overlay';
import { selectList, sqlColumns, sqlValues } from './sql';

const START = `coalesce(from_date, '-infinity')`;
const inUtc = (name: string): string =>
  `to_char(${name} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS ${name}`;
const VERSION = `${inUtc('recorded_at')}, recorded_by, ${inUtc('superseded_at')}, superseded_by`;

export type Stored<Row> = Row & { id: number };

/** When and by whom a stored row was put in force, and taken out of it. */
export interface RowVersion {
  id: number;
  recordedAt: string;
  recordedBy: string;
  supersededAt: string | null;
  supersededBy: string | null;
}

export interface HistoryRequest extends PageRequest {
  /** Superseded rows too. */
  history?: boolean;
}

export interface DatedShape<Row> {
  table: Table<Row>;
  sqlTable?: string;
  /** The noun of its audit entries. */
  noun: string;
  /** The column that names what a row is about. Lists are in its order. */
  subject: keyof Row & string;
  /** Two rows that share any key cannot both be in force on one day. */
  keysOf(row: Row): string[];
}

export type StoredOverlay<Row> = Overlay<Row, Stored<Row>>;

/** Stores dated rows, such as spans and rates. None is edited or deleted: it is superseded, and keeps its id. */
export class DatedStore<Row extends Dated> {
  private readonly sqlTable: string;
  private readonly columns: string;

  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly shape: DatedShape<Row>,
  ) {
    this.sqlTable = shape.sqlTable ?? shape.table.name;
    this.columns = `id, ${selectList(shape.table)}`;
  }

  inForce(where: Where): Promise<Stored<Row>[]> {
    return this.database.query(this.selectInForce(where), where.values);
  }

  stream(where: Where): AsyncIterable<Stored<Row>[]> {
    return this.database.stream(this.selectInForce(where), where.values);
  }

  /** The rows in force, and with `history` the superseded ones among them. */
  async page<View>(where: Where, request: HistoryRequest, view: (row: Row & RowVersion) => View): Promise<Page<View>> {
    const { subject } = this.shape;
    const [after, id] = cursorKey(request, 'string', 'number');
    if (!request.history) where.and('superseded_at IS NULL');
    // The cursor names a row, whose own date places it: one from the caller might not be a date.
    where.andPast(
      `(${subject}, ${START}, id) > (?, (SELECT ${START} FROM ${this.sqlTable} WHERE id = ?::bigint), ?::bigint)`,
      after === undefined ? [] : [after, Number(id) | 0, Number(id) | 0],
    );
    const rows = await this.database.query<Row & RowVersion>(
      `SELECT ${this.columns}, ${VERSION} FROM ${this.sqlTable}
       WHERE ${where.sql} ORDER BY ${subject}, ${START}, id LIMIT ${pageSize(request) + 1}`,
      where.values,
    );
    return pageOf(rows, request, (row) => [String(row[subject]), row.id], view);
  }

  /** Works out what the rows do to the stored ones, and counts them on `load`. It writes nothing. */
  lay(stored: readonly Stored<Row>[], rows: readonly TableRow<Row>[], load: ImportRun): StoredOverlay<Row> {
    const { table } = this.shape;
    const keysOf = (row: Row): string[] => this.shape.keysOf(row);
    const same = (a: Row, b: Row): boolean => differingColumns(table, a, b).length === 0;
    const laid = overlay(
      stored,
      rows.map((row) => row.values),
      { keysOf, same },
    );

    const numbers = new Map(rows.map((row) => [row.values, row.number]));
    const isNew = new Set(laid.added.map((piece) => piece.source));
    const replacedBy = this.replacements(laid);
    for (const { number, values } of rows) {
      load.count(number, !isNew.has(values) ? 'unchanged' : replacedBy(values).length > 0 ? 'changed' : 'added');
      const later = laid.overridden.get(values);
      if (later) load.findings.warn(number, null, `Row ${numbers.get(later)} overlaps it and, being later, prevails.`);
    }
    return laid;
  }

  /** Gives, for an incoming row, the stored rows that it replaces wholly or in part. */
  replacements({ superseded }: StoredOverlay<Row>): (row: Row) => Stored<Row>[] {
    const pairs = superseded.flatMap((old) => this.shape.keysOf(old).map((key) => ({ key, old })));
    const byKey = groupBy(pairs, (pair) => pair.key);
    return (row) => {
      const rivals = this.shape.keysOf(row).flatMap((key) => byKey.get(key) ?? []);
      return [...new Set(rivals.map((pair) => pair.old))].filter((old) => overlaps(old, row));
    };
  }

  async write(
    { superseded, added }: Pick<StoredOverlay<Row>, 'superseded' | 'added'>,
    actor: Actor,
    boardOf: (row: Row) => string | null | undefined,
  ): Promise<void> {
    const { table, noun, subject } = this.shape;
    if (superseded.length > 0) {
      await this.database.execute(
        `UPDATE ${this.sqlTable} SET superseded_at = now(), superseded_by = $2 WHERE id = ANY($1)`,
        [superseded.map((row) => row.id), actor.name],
      );
    }
    const rows = added.map(rowOf);
    const lines = rows.map((row) => [...sqlValues(table, row), actor.name]);
    await this.database.copyCells(this.sqlTable, [...sqlColumns(table), 'recorded_by'], lines);
    const entry = (verb: string, row: Row, id?: number): AuditEntry => ({
      action: `${noun}.${verb}`,
      subject: String(row[subject]),
      board: boardOf(row),
      details: { id, from: row.from, to: row.to },
    });
    await this.audit.record(actor, [
      ...superseded.map((row) => entry('supersede', row, row.id)),
      ...rows.map((row) => entry('add', row)),
    ]);
  }

  private selectInForce(where: Where): string {
    return `SELECT ${this.columns} FROM ${this.sqlTable} WHERE superseded_at IS NULL AND ${where.sql}
      ORDER BY ${this.shape.subject}, ${START}, id`;
  }
}
