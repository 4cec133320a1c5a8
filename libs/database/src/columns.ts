import { getMetadataArgsStorage } from 'typeorm';
import { groupBy } from '#kernel';
import { compiled } from './compiled';
import type { CopyValue } from './copy-text';
import { camelCase, snakeCase } from './rows';

export type EntityClass<Entity> = abstract new () => Entity;

export interface TableColumn {
  property: string;
  /** Its name in SQL. */
  name: string;
  json: boolean;
  /** The embedded part of the entity that holds it, if one does. */
  part?: string;
}

export type RowOf<Some> = Some extends Columns<infer Row> ? Row : never;

/** Some or all of an entity's columns, for raw SQL and `COPY`. `Row` is what they read and write. */
export class Columns<Row> {
  /** The select list that gives a `Row`. */
  readonly sql: string;
  private values: ((row: Row) => CopyValue[]) | undefined;
  private assembled: ((flat: object) => Row) | undefined;

  constructor(
    readonly table: string,
    readonly list: readonly TableColumn[],
  ) {
    this.sql = list.map(selected).join(', ');
  }

  get names(): string[] {
    return this.list.map(({ name }) => name);
  }

  /** The select list, for a query in which another table has the same column names. */
  from(alias: string): string {
    return this.list.map((column) => `${alias}.${selected(column)}`).join(', ');
  }

  pick<Key extends keyof Row & string>(...properties: Key[]): Columns<Pick<Row, Key>> {
    return new Columns(this.table, this.named(properties));
  }

  /** For a write, leave out only what the database fills in: a new column is then demanded of every writer. */
  omit<Key extends keyof Row & string>(...properties: Key[]): Columns<Omit<Row, Key>> {
    const omitted = this.named(properties);
    return new Columns(
      this.table,
      this.list.filter((column) => !omitted.includes(column)),
    );
  }

  /** A row's values in the order of `names`. Each is found by its name, and a missing one is a bug, not a null. */
  cells(row: Row): CopyValue[] {
    this.values ??= compiled<(row: Row) => CopyValue[]>(
      `(row) => [${this.list.map(({ part, property }) => path('row', part, property)).join()}]`,
    );
    const cells = this.values(row);
    for (let at = 0; at < cells.length; at++) {
      const { property, json } = this.list[at] as TableColumn;
      if (cells[at] === undefined) throw new Error(`A row of ${this.table} has no ${property}`);
      if (json && cells[at] !== null) cells[at] = JSON.stringify(cells[at]);
    }
    return cells;
  }

  /** Makes an entity with embedded parts of a row that was read with `sql`, where they lie side by side. */
  assemble(flat: object): Row {
    const fields = (columns: TableColumn[]) => columns.map(({ property }) => `${property}: flat.${property}`).join();
    this.assembled ??= compiled<(flat: object) => Row>(
      `(flat) => ({ ${[...groupBy(this.list, ({ part }) => part)]
        .map(([part, columns]) => (part ? `${part}: { ${fields(columns)} }` : fields(columns)))
        .join()} })`,
    );
    return this.assembled(flat);
  }

  private named(properties: readonly string[]): TableColumn[] {
    return properties.flatMap((property) => {
      const columns = this.list.filter((each) => (each.part ?? each.property) === property);
      if (columns.length === 0) throw new Error(`${property} is not a column of ${this.table}`);
      return columns;
    });
  }
}

export function valueIn(entity: object, { part, property }: TableColumn): unknown {
  const holder = entity as Record<string, Record<string, unknown>>;
  return part ? holder[part]?.[property] : holder[property];
}

const path = (...names: (string | undefined)[]): string => names.filter(Boolean).join('.');

function selected({ property, name }: TableColumn): string {
  return camelCase(name) === property ? name : `${name} AS "${property}"`;
}

/** Read from the decorators, so it needs no connection. A class that is only a part of an entity is given its `table`. */
export function columnsOf<Entity>(entity: EntityClass<Entity>, table = tableOf(entity)): Columns<Entity> {
  const lineage: unknown[] = [];
  for (let each: unknown = entity; each; each = Object.getPrototypeOf(each)) lineage.unshift(each);
  const declared = <Args extends { target: unknown }>(all: Args[]) =>
    lineage.flatMap((each) => all.filter(({ target }) => target === each));
  const { columns: plain, embeddeds } = getMetadataArgsStorage();
  const columns: TableColumn[] = declared(plain).map(({ propertyName: property, options: { name, type } }) => ({
    property,
    name: name ?? snakeCase(property),
    json: type === 'json' || type === 'jsonb',
  }));
  for (const { propertyName: part, type } of declared(embeddeds)) {
    columns.push(...columnsOf(type() as EntityClass<unknown>, table).list.map((column) => ({ ...column, part })));
  }
  // A subclass may declare an inherited column again.
  return new Columns(table, [...new Map(columns.map((column) => [column.property, column])).values()]);
}

function tableOf(entity: EntityClass<unknown>): string {
  const name = getMetadataArgsStorage().tables.find(({ target }) => target === entity)?.name;
  if (!name) throw new Error(`${entity.name} names no table`);
  return name;
}
