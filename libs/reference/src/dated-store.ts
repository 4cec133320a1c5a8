import { Any } from 'typeorm';
import type { Actor, AuditEntry, AuditService } from '#access';
import {
  Columns,
  columnsOf,
  cursorKey,
  type DatabaseService,
  type Page,
  pageOf,
  type PageRequest,
  pageSize,
  type Where,
} from '#database';
import { groupBy } from '#kernel';
import type { TableRow } from '#tabular';
import { differingColumns } from './compare';
import type { ImportRun } from './import-run';
import { type Dated, type Overlay, overlaps, overlay, rowOf } from './overlay';
import { DatedColumns } from './records/dated-columns';
import type { RecordView } from './records/record-types';
import type { ReferenceRecord } from './records/reference-record';

const START = `coalesce(from_date, '-infinity')`;
const inUtc = (name: string): string =>
  `to_char(${name} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS ${name}`;
const VERSION = `${inUtc('recorded_at')}, recorded_by, ${inUtc('superseded_at')}, superseded_by`;

export type Stored<Row> = Row & Pick<DatedColumns, 'id'>;

/** A dated record's columns, after one of those that every dated table has. */
function withDated<Row, Key extends keyof DatedColumns>(
  { stored }: ReferenceRecord<Row>,
  key: Key,
): Columns<Row & Pick<DatedColumns, Key>> {
  return new Columns(stored.table, [...columnsOf(DatedColumns, stored.table).pick(key).list, ...stored.list]);
}

export function storedColumns<Row>(record: ReferenceRecord<Row>): Columns<Stored<Row>> {
  return withDated(record, 'id');
}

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
  record: ReferenceRecord<Row>;
  /** The noun of its audit entries. */
  noun: string;
  /** The column that names what a row is about. Lists are in its order. */
  subject: keyof Row & string;
  /** What an audit entry is about, where that is not always in that column. */
  nameOf?: (row: Row) => string;
  /** Rows that share it are rivals too, whatever their choosers. */
  alsoRivalsBy?: keyof Row & string;
  /** Rows are rivals only if they also agree in at least one of these. */
  rivalsInAnyOf?: (keyof Row & string)[];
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
    this.sqlTable = shape.record.stored.table;
    this.columns = storedColumns(shape.record).sql;
  }

  inForce(where: Where): Promise<Stored<Row>[]> {
    return this.database.query(this.selectInForce(where), where.values);
  }

  stream(where: Pick<Where, 'sql' | 'values'>): AsyncIterable<Stored<Row>[]> {
    return this.database.stream(this.selectInForce(where), where.values);
  }

  /** The rows in force, and with `history` the superseded ones among them. */
  async page(where: Where, request: HistoryRequest): Promise<Page<RecordView<Row & RowVersion>>> {
    const { record, subject } = this.shape;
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
    return pageOf(rows, request, (row) => [String(row[subject]), row.id], record.view);
  }

  /** Works out what the rows do to the stored ones, and counts them on `run`. It writes nothing. */
  lay(stored: readonly Stored<Row>[], rows: readonly TableRow<Row>[], run: ImportRun): StoredOverlay<Row> {
    const keysOf = (row: Row): string[] => this.keysOf(row);
    const same = (a: Row, b: Row): boolean => differingColumns(this.shape.record, a, b).length === 0;
    const laid = overlay(
      stored,
      rows.map((row) => row.values),
      { keysOf, same },
    );

    const numbers = new Map(rows.map((row) => [row.values, row.number]));
    const isNew = new Set(laid.added.map((piece) => piece.source));
    const replacedBy = this.replacements(laid);
    for (const { number, values } of rows) {
      run.count(number, !isNew.has(values) ? 'unchanged' : replacedBy(values).length > 0 ? 'changed' : 'added');
      const later = laid.overridden.get(values);
      if (later) run.findings.warn(number, null, `Row ${numbers.get(later)} overlaps it and, being later, prevails.`);
    }
    return laid;
  }

  /** Gives, for an incoming row, the stored rows that it replaces wholly or in part. */
  replacements({ superseded }: StoredOverlay<Row>): (row: Row) => Stored<Row>[] {
    const pairs = superseded.flatMap((old) => this.keysOf(old).map((key) => ({ key, old })));
    const byKey = groupBy(pairs, (pair) => pair.key);
    return (row) => {
      const rivals = this.keysOf(row).flatMap((key) => byKey.get(key) ?? []);
      return [...new Set(rivals.map((pair) => pair.old))].filter((old) => overlaps(old, row));
    };
  }

  /** With no audit entry for each row: for a national file, whose import has one for all. */
  async writeInBulk(
    { superseded, added }: Pick<StoredOverlay<Row>, 'superseded' | 'added'>,
    actor: Actor,
  ): Promise<void> {
    const { record } = this.shape;
    if (superseded.length > 0) {
      await this.database
        .repository<DatedColumns>(record.declaredBy)
        .update(
          { id: Any(superseded.map((row) => row.id)) },
          { supersededAt: () => 'now()', supersededBy: actor.name },
        );
    }
    await this.database.copy(
      withDated(record, 'recordedBy'),
      added.map((piece) => ({ ...rowOf(piece), recordedBy: actor.name })),
    );
  }

  async write(
    { superseded, added }: Pick<StoredOverlay<Row>, 'superseded' | 'added'>,
    actor: Actor,
    boardOf: (row: Row) => string | null | undefined,
  ): Promise<void> {
    const { noun, subject } = this.shape;
    await this.writeInBulk({ superseded, added }, actor);
    const entry = (verb: string, row: Row, id?: number): AuditEntry => ({
      action: `${noun}.${verb}`,
      subject: this.shape.nameOf?.(row) ?? String(row[subject]),
      board: boardOf(row),
      details: { id, from: row.from, to: row.to },
    });
    await this.audit.record(actor, [
      ...superseded.map((row) => entry('supersede', row, row.id)),
      ...added.map((piece) => entry('add', rowOf(piece))),
    ]);
  }

  private keysOf(row: Row): string[] {
    const { record, alsoRivalsBy, rivalsInAnyOf } = this.shape;
    if (rivalsInAnyOf) return rivalsInAnyOf.map((key) => `${record.rivalKey(row)}\t${key}\t${String(row[key])}`);
    return alsoRivalsBy ? [String(row[alsoRivalsBy]), record.rivalKey(row)] : [record.rivalKey(row)];
  }

  private selectInForce(where: Pick<Where, 'sql'>): string {
    return `SELECT ${this.columns} FROM ${this.sqlTable} WHERE superseded_at IS NULL AND ${where.sql}
      ORDER BY ${this.shape.subject}, ${START}, id`;
  }
}
