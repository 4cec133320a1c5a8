import { Column, type ColumnType } from 'typeorm';
import type { EntityClass } from '#database';
import { getOrAdd } from '#kernel';
import { type CellColumn, type FileColumn, headerOf, type ValueKind } from '#tabular';
import type { ChooserMark } from './record-types';

export interface RecordFieldOptions {
  /** It names an undated record. */
  primary?: boolean;
  /** Dated rows that differ in it stand side by side, though no query asks for it. */
  separates?: boolean;
  /** For the API's body. */
  description?: string;
  example?: string;
}

export interface ChooserOptions<Value, Asked> {
  /** Whether a row's value suits what is asked. By default they are equal, or all of a list is among those asked. */
  fits?(value: Value, asked: Asked): boolean;
  /**
   * Among the rows that fit, those that fill the chooser with the lowest number win, then the next. Choosers that share
   * a number count together, and a list counts its items. Those with no number follow, in the order declared.
   */
  precedence?: number;
  /** The list is of alternatives, so a longer one is no more specific. */
  anyOf?: boolean;
  /** A query must equal it even where it is empty. */
  exact?: boolean;
  /** How an explanation words a row's value. By default, like `with place 11`. */
  words?(value: Value): string;
}

export interface RecordColumn extends FileColumn, RecordFieldOptions {
  chooser?: ChooserOptions<unknown, unknown>;
}

const SQL_TYPES: Record<ValueKind, ColumnType> = {
  text: 'text',
  list: 'text',
  date: 'date',
  money: 'bigint',
  units: 'bigint',
  percent: 'integer',
  integer: 'integer',
  flag: 'boolean',
};

/** A column is stored under the name that it has in the file, except where SQL reserves the word. */
const SQL_NAMES: Record<string, string> = { from: 'from_date', to: 'to_date', group: 'group_code' };

const declared = new Map<unknown, RecordColumn[]>();

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

// A property's decorator must give nothing, so one that gives a sentence has the compiler print it.
type FieldDecorator<Value> = <Target extends object, Key extends keyof Target & string>(
  target: Target,
  key: Key,
) => Same<Target[Key], Value> extends true ? void : "The property must have its cell's type, and be no Chooser";

type ChooserDecorator<Value, Asked> = <Target extends object, Key extends keyof Target & string>(
  target: Target,
  key: Key,
) => ChooserMark<Target[Key]> extends { value: infer Declared; asked: Asked }
  ? Same<Declared, Value> extends true
    ? void
    : "The property must be a Chooser of its cell's type"
  : 'The property must be a Chooser, asked with a value that `fits` takes';

/** Declares a column of a reference record: in its table, its file, its API body and its view. */
export function RecordField<Value>(column: CellColumn<Value>, options: RecordFieldOptions = {}): FieldDecorator<Value> {
  return fieldDecorator({ ...column, ...options }) as FieldDecorator<Value>;
}

/**
 * Declares a column by which a claim finds its row. Rows that differ in it are no rivals, and every query must give it.
 * A row that leaves it empty fits any query, but gives way to one that fills it.
 */
export function ChooserField<Value, Asked = Readonly<Value>>(
  column: CellColumn<Value>,
  { description, ...chooser }: ChooserOptions<NonNullable<Value>, Asked> & { description?: string } = {},
): ChooserDecorator<Value, Asked> {
  return fieldDecorator({ ...column, description, chooser }) as ChooserDecorator<Value, Asked>;
}

function fieldDecorator(column: Omit<RecordColumn, 'key' | 'name'>): (target: object, key: string) => unknown {
  return (target, key) => {
    const { primary, fallback, type } = column;
    const [name, kind] = [headerOf(key), type.kind ?? 'text'];
    getOrAdd(declared, target.constructor, () => []).push({ ...column, key, name });
    const stored = { name: SQL_NAMES[name] ?? name, type: SQL_TYPES[kind], array: kind === 'list' };
    Column({ ...stored, primary, nullable: fallback === null })(target, key);
  };
}

/** In the order declared, which is the file's. */
export function fieldsDeclaredBy(record: EntityClass<unknown>): RecordColumn[] {
  const parent = Object.getPrototypeOf(record) as EntityClass<unknown> | null;
  return [...(parent ? fieldsDeclaredBy(parent) : []), ...(declared.get(record) ?? [])];
}
