import type { CalendarDate } from '#kernel';
import type { DatedColumns } from './dated-columns';

declare const CHOOSES: unique symbol;

/**
 * The type of a property that has `@ChooserField`. A decorator cannot change a type, so this mark tells the compiler.
 * `Asked` is what a query gives for it.
 */
export type Chooser<Value, Asked = Value> =
  (NonNullable<Value> & { readonly [CHOOSES]?: { value: Value; asked: Asked } }) | Extract<Value, null>;

/** Undefined for a property that is no chooser. */
export type ChooserMark<Property> =
  NonNullable<Property> extends infer Present
    ? typeof CHOOSES extends keyof Present
      ? NonNullable<Present[typeof CHOOSES]>
      : undefined
    : never;

/** A record's values, as its file has them. */
export type RecordRow<Declared> = {
  [Key in keyof Declared as Exclude<Key, keyof DatedColumns>]: ChooserMark<Declared[Key]> extends { value: infer Value }
    ? Value
    : Declared[Key];
};

/** What must be known to choose among a record's rows: a value for each chooser, and the day. */
export type RecordQuery<Declared> = { date: CalendarDate } & {
  [Key in keyof Declared as ChooserMark<Declared[Key]> extends undefined ? never : Key]-?: ChooserMark<
    Declared[Key]
  > extends { asked: infer Asked }
    ? Asked
    : never;
};

/** Cents, units and percentages are the numbers that carry a mark. */
type Shown<Value> = Value extends number ? (keyof Value extends keyof number ? Value : string) : Value;

/** A row as a reply gives it, with amounts as text. */
export type RecordView<Row> = { [Key in keyof Row]: Shown<Row[Key]> };

/** A row in which those values may be left for the import to fill in. */
export type WithBlanks<Row, Blank> = { [Key in keyof Row]: Key extends Blank ? Row[Key] | null : Row[Key] };
