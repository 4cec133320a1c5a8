import { getMetadataArgsStorage } from 'typeorm';
import type { CopyValue } from './copy-text';
import { camelCase, snakeCase } from './rows';

export type EntityClass<Entity> = abstract new () => Entity;

export interface TableColumn {
  property: string;
  /** Its name in SQL. */
  name: string;
  json: boolean;
}

export type RowOf<Some> = Some extends Columns<infer Row> ? Row : never;

/** Some or all of an entity's columns, for raw SQL and `COPY`. `Row` is what they read and write. */
export class Columns<Row> {
  /** The select list that gives a `Row`. */
  readonly sql: string;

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
    return this.list.map(({ property, json }) => {
      const value = (row as Record<string, unknown>)[property];
      if (value === undefined) throw new Error(`A row of ${this.table} has no ${property}`);
      return json && value !== null ? JSON.stringify(value) : (value as CopyValue);
    });
  }

  private named(properties: readonly string[]): TableColumn[] {
    return properties.map((property) => {
      const column = this.list.find((each) => each.property === property);
      if (!column) throw new Error(`${property} is not a column of ${this.table}`);
      return column;
    });
  }
}

function selected({ property, name }: TableColumn): string {
  return camelCase(name) === property ? name : `${name} AS "${property}"`;
}

/** Read from the decorators, so it needs no connection. A class that is only a part of an entity is given its `table`. */
export function columnsOf<Entity>(entity: EntityClass<Entity>, table = tableOf(entity)): Columns<Entity> {
  const lineage: unknown[] = [];
  for (let each: unknown = entity; each; each = Object.getPrototypeOf(each)) lineage.unshift(each);
  const declared = lineage.flatMap((each) => getMetadataArgsStorage().columns.filter(({ target }) => target === each));
  const columns = declared.map(({ propertyName: property, options: { name, type } }) => ({
    property,
    name: name ?? snakeCase(property),
    json: type === 'json' || type === 'jsonb',
  }));
  // A subclass may declare an inherited column again.
  return new Columns(table, [...new Map(columns.map((column) => [column.property, column])).values()]);
}

function tableOf(entity: EntityClass<unknown>): string {
  const name = getMetadataArgsStorage().tables.find(({ target }) => target === entity)?.name;
  if (!name) throw new Error(`${entity.name} names no table`);
  return name;
}
