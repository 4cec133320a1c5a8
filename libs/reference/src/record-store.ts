import type { Actor, AuditEntry, AuditService } from '#access';
import {
  type CopyValue,
  cursorKey,
  type DatabaseService,
  type Page,
  pageOf,
  type PageRequest,
  pageSize,
  type Where,
} from '#database';
import { indexBy, notFound, unique } from '#kernel';
import type { Rows, Table, TableRow } from '#tabular';
import { type RecordChange, changeOf, withoutRepeats } from './changes';
import { inKeyBatches } from './key-batches';
import type { ImportRun } from './import-run';
import { selectList, sqlColumns, sqlValues } from './sql';

export interface RecordShape<Row> {
  table: Table<Row>;
  /** The column that names a record. */
  key: keyof Row & string;
  /** The noun of its audit entries. */
  noun: string;
  boardOf?: (row: Row) => string;
  /** Columns that follow from the file's, such as search keys. */
  derived?: ExtraColumns<Row>;
}

export interface FormerRecord<Row> {
  supersededAt: string;
  supersededBy: string;
  record: Row;
}

/** Stores undated records, such as boards and providers. A changed one is first copied to history. */
export class RecordStore<Row> {
  private readonly select: string;
  private readonly columns: string[];

  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly shape: RecordShape<Row>,
  ) {
    this.select = `SELECT ${selectList(shape.table)} FROM ${shape.table.name}`;
    this.columns = [...sqlColumns(shape.table), ...(shape.derived?.columns ?? [])];
  }

  readonly keyOf = (row: Row): string => String(row[this.shape.key]);

  async find(keys: Iterable<string>): Promise<Map<string, Row>> {
    const sql = `${this.select} WHERE ${this.shape.key} = ANY($1)`;
    return indexBy(await this.database.query<Row>(sql, [unique(keys)]), this.keyOf);
  }

  /** Another board's record is as unknown as one that does not exist. */
  async get(where: Where, key: string): Promise<Row> {
    const [row] = await this.all(where.and(`${this.shape.key} = ?`, key));
    if (!row) throw notFound(`${this.shape.noun} ${key}`);
    return row;
  }

  /** The record as it stood before each change, newest first. */
  async history(key: string): Promise<FormerRecord<Row>[]> {
    const { table, noun } = this.shape;
    const rows = await this.database.query<Row & { supersededAt: Date; supersededBy: string }>(
      `SELECT superseded_at, superseded_by, ${selectList(table)}
       FROM ${noun}_history, jsonb_populate_record(NULL::${table.name}, record) WHERE key = $1 ORDER BY id DESC`,
      [key],
    );
    return rows.map(({ supersededAt, supersededBy, ...record }) => {
      return { supersededAt: supersededAt.toISOString(), supersededBy, record: record as Row };
    });
  }

  all(where: Where): Promise<Row[]> {
    return this.database.query<Row>(`${this.select} WHERE ${where.sql} ORDER BY ${this.shape.key}`, where.values);
  }

  stream(where: Where): AsyncIterable<Row[]> {
    return this.database.stream<Row>(`${this.select} WHERE ${where.sql} ORDER BY ${this.shape.key}`, where.values);
  }

  async page<View>(where: Where, request: PageRequest, view: (row: Row) => View): Promise<Page<View>> {
    where.andIfGiven(`${this.shape.key} > ?`, cursorKey(request, 'string')[0]);
    const sql = `${this.select} WHERE ${where.sql} ORDER BY ${this.shape.key} LIMIT ${pageSize(request) + 1}`;
    const rows = await this.database.query<Row>(sql, where.values);
    return pageOf(rows, request, (row) => [this.keyOf(row)], view);
  }

  /** Merges rows into the stored records. `vet` notes what is wrong with a row, and leaves it out. */
  async load(rows: Rows<TableRow<Row>>, load: ImportRun, vet: ImportChecks<Row>): Promise<void> {
    const { table } = this.shape;
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: this.keyOf })) {
      const stored = await this.find(batch.map((row) => this.keyOf(row.values)));
      const changes = withoutRepeats(table, batch, this.keyOf, load)
        .filter((row) => vet.mayTouch?.(row, stored.get(this.keyOf(row.values))) ?? true)
        .flatMap((row) => changeOf(table, row, stored.get(this.keyOf(row.values)), load) ?? []);
      await this.write(await vet.accept(changes), load.actor);
    }
  }

  /** `extra` gives new records the columns that their file does not have. */
  async write(changes: RecordChange<Row>[], actor: Actor, extra?: ExtraColumns<Row>): Promise<void> {
    const added = changes.filter((change) => !change.before);
    const lines = added.map(({ after }) => [...this.valuesOf(after), ...(extra?.valuesOf(after) ?? [])]);
    await this.database.copyCells(this.shape.table.name, [...this.columns, ...(extra?.columns ?? [])], lines);
    await this.update(
      changes.filter((change) => change.before).map((change) => change.after),
      actor,
    );
    await this.audit.record(
      actor,
      changes.map((change) => this.entryOf(change)),
    );
  }

  private async update(rows: Row[], actor: Actor): Promise<void> {
    if (rows.length === 0) return;
    const { table, key } = this.shape;
    await this.database.execute(
      `INSERT INTO ${this.shape.noun}_history (key, superseded_by, record)
       SELECT ${key}, $2, to_jsonb(stored)
       FROM (SELECT * FROM ${table.name} WHERE ${key} = ANY($1) ORDER BY ${key} FOR NO KEY UPDATE) stored`,
      [rows.map(this.keyOf), actor.name],
    );
    const records = rows.map((row) => {
      const values = this.valuesOf(row);
      return Object.fromEntries(this.columns.map((name, index) => [name, values[index]]));
    });
    const assignments = this.columns.map((name) => `${name} = given.${name}`);
    await this.database.execute(
      `UPDATE ${table.name} stored SET ${assignments.join(', ')}
       FROM jsonb_populate_recordset(NULL::${table.name}, $1) given WHERE stored.${key} = given.${key}`,
      [JSON.stringify(records)],
    );
  }

  private valuesOf(row: Row): CopyValue[] {
    return [...sqlValues(this.shape.table, row), ...(this.shape.derived?.valuesOf(row) ?? [])];
  }

  private entryOf({ before, after, columns }: RecordChange<Row>): AuditEntry {
    return {
      action: `${this.shape.noun}.${before ? 'change' : 'add'}`,
      subject: this.keyOf(after),
      board: this.shape.boardOf?.(after),
      details: before && { columns: columns.map((column) => column.name) },
    };
  }
}

export interface ImportChecks<Row> {
  /** Asked before a row is compared with the stored record, whose content must not leak through the answer. */
  mayTouch?(row: TableRow<Row>, stored: Row | undefined): boolean;
  accept(changes: RecordChange<Row>[]): Promise<RecordChange<Row>[]> | RecordChange<Row>[];
}

export interface ExtraColumns<Row> {
  columns: string[];
  valuesOf(row: Row): CopyValue[];
}
