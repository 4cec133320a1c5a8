import type { CalendarDate } from '#kernel';

/** Why a cell is refused, worded to follow its value: "is not a date". */
export class BadCell {
  constructor(readonly reason: string) {}
}

export interface CellContext {
  today: CalendarDate;
  warn(message: string): void;
}

/** What a cell's value is, from which follow its type in SQL and in JSON. */
export type ValueKind = 'text' | 'date' | 'money' | 'units' | 'percent' | 'integer' | 'flag' | 'list';

/** How one kind of value is read from a cell that is not empty, and written to one. */
export interface CellType<T> {
  read(text: string, context: CellContext): T | BadCell;
  write(value: T): string;
  /** Text, unless it says otherwise. */
  kind?: ValueKind;
  /** The only values that it may have. */
  choices?: readonly string[];
  /** Messages never repeat the value, since they may reach a log. */
  sensitive?: boolean;
}

export function sensitive<T>(type: CellType<T>): CellType<T> {
  return { ...type, sensitive: true };
}
