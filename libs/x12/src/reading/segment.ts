import { parseCompactDate, parseMoney, parseUnits } from '#kernel';
import type { CalendarDate, Cents, Units } from '#kernel';

export interface Delimiters {
  element: string;
  component: string;
  /** Null where ISA11 is a letter, as in 4010. */
  repetition: string | null;
  /** `\n` stands for any line break. */
  terminator: string;
}

export interface DateRange {
  from: CalendarDate;
  to: CalendarDate;
}

/** Elements and components are numbered from 1, as in the guides. One that was not sent is empty. */
export class Segment {
  /** Counting from ST, as acknowledgments do. */
  position = 0;
  private splitElement = 0;
  private split: string[] = [];

  constructor(
    readonly id: string,
    /** As sent, with the id first. */
    readonly elements: readonly string[],
    /** Counting from the first segment of the file. */
    readonly number: number,
    /** In characters. */
    readonly length: number,
    readonly delimiters: Delimiters,
  ) {}

  /** Trimmed. It may keep the whole chunk of the file in memory, so use `text` for a value that is kept. */
  peek(element: number, component = 0): string {
    const value = component === 0 ? this.elements[element] : this.components(element)[component - 1];
    if (value === undefined || value === '') return '';
    return value.charCodeAt(0) > 32 && value.charCodeAt(value.length - 1) > 32 ? value : value.trim();
  }

  text(element: number, component = 0): string {
    return detached(this.peek(element, component));
  }

  /** In upper case. */
  code(element: number, component = 0): string {
    return upperCase(this.text(element, component));
  }

  money(element: number): Cents | undefined {
    return parseMoney(this.peek(element));
  }

  units(element: number): Units | undefined {
    return parseUnits(this.peek(element));
  }

  date(element: number): CalendarDate | undefined {
    return readDate(this.peek(element));
  }

  /** One date, or two joined by a hyphen. */
  period(element: number): DateRange | undefined {
    const value = this.peek(element);
    const from = readDate(value.slice(0, 8));
    const to = value.length === 8 ? from : value[8] === '-' ? readDate(value.slice(9)) : undefined;
    return from && to ? { from, to } : undefined;
  }

  /** The codes of an element that may repeat, such as EQ01. */
  repeats(element: number): string[] {
    const { repetition } = this.delimiters;
    const value = this.code(element);
    return (repetition ? value.split(repetition) : [value]).map((code) => code.trim()).filter(Boolean);
  }

  components(element: number): readonly string[] {
    if (this.splitElement !== element) {
      this.split = splitOn(this.elements[element] ?? '', this.delimiters.component);
      this.splitElement = element;
    }
    return this.split;
  }
}

/** Several times faster than `String.split` on short text. */
export function splitOn(text: string, separator: string): string[] {
  const code = separator.charCodeAt(0);
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) !== code) continue;
    parts.push(text.slice(start, at));
    start = at + 1;
  }
  parts.push(text.slice(start));
  return parts;
}

/** Makes no new string for a code that is upper case already, as nearly all are. */
export function upperCase(code: string): string {
  for (let at = 0; at < code.length; at++) if (code.charCodeAt(at) >= 97) return code.toUpperCase();
  return code;
}

/** V8 keeps a slice of 13 characters or more as a pointer into the string that it was cut from. */
function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

const MAX_KNOWN_DATES = 50_000;
const knownDates = new Map<string, CalendarDate>();

/** A file repeats few dates many times. */
export function readDate(compact: string): CalendarDate | undefined {
  let date = knownDates.get(compact);
  if (date === undefined && (date = parseCompactDate(compact)) !== undefined) {
    if (knownDates.size >= MAX_KNOWN_DATES) knownDates.clear();
    knownDates.set(compact, date);
  }
  return date;
}
