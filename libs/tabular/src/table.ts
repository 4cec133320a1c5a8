import type { CellType } from './cells/cell-type';

export interface CellColumn<T> {
  type: CellType<T>;
  /** The header must have it. */
  required: boolean;
  /** What an empty cell means. Without one, no row may leave it empty. */
  fallback?: T;
  /** Other names that a header may give it. */
  aliases: readonly string[];
}

export function column<T>(type: CellType<T>, ...aliases: string[]): CellColumn<T> {
  return { type, required: true, aliases };
}

/** A column that may be left out or empty, and is then null. */
export function optional<T>(type: CellType<T>, ...aliases: string[]): CellColumn<T | null> {
  return { type, required: false, fallback: null, aliases };
}

export function withDefault<T>(type: CellType<T>, fallback: NoInfer<T>, ...aliases: string[]): CellColumn<T> {
  return { type, required: false, fallback, aliases };
}

export interface FileColumn extends CellColumn<unknown> {
  /** The row's property: `birthDate`. */
  key: string;
  /** The header: `birth_date`. */
  name: string;
}

export type ReportProblem = (column: string, message: string) => void;

/** A kind of table, for reading and for writing. */
export interface Table<Row> {
  name: string;
  columns: readonly FileColumn[];
  /** Finds what is wrong between the cells of one row. */
  check(row: Row, problem: ReportProblem): void;
}

export type FileRowOf<T> = T extends Table<infer Row> ? Row : never;

export interface TableRow<Row> {
  /** As a spreadsheet shows it: titles, the header and empty rows count. */
  number: number;
  values: Row;
  /** The keys of the columns that the file has, which tells a column left out from an empty cell. */
  given: ReadonlySet<string>;
}

/** Each header is its key in snake case. Columns are written in the order given. */
export function defineTable<Row>(
  name: string,
  columns: { [Key in keyof Row]: CellColumn<Row[Key]> },
  check: (row: NoInfer<Row>, problem: ReportProblem) => void = () => {},
): Table<Row> {
  const entries = Object.entries<CellColumn<unknown>>(columns);
  return { name, columns: entries.map(([key, each]) => ({ ...each, key, name: headerOf(key) })), check };
}

export function headerOf(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
