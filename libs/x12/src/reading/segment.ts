import {
  type CalendarDate,
  type Cents,
  type Moment,
  parseCompactDate,
  parseMoney,
  parseUnits,
  type Units,
} from '#kernel';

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

/**
 * A segment where it lies in a chunk of the file: no string is made for an element until one is asked for.
 * Elements and components are numbered from 1, as in the guides. One that was not sent is empty.
 */
export class Segment {
  readonly id: string;
  /** Counting from ST, as acknowledgments do. */
  position = 0;
  /** Where the id and each element end. */
  private ends: number[] | null = null;
  /** What `locate` found. */
  private from = 0;
  private to = 0;

  constructor(
    private readonly source: string,
    private readonly start: number,
    private readonly end: number,
    /** Counting from the first segment of the file. */
    readonly number: number,
    readonly delimiters: Delimiters,
  ) {
    const separator = delimiters.element.charCodeAt(0);
    let idEnd = start;
    while (idEnd < end && source.charCodeAt(idEnd) !== separator) idEnd += 1;
    this.id = codeAt(source, start, idEnd);
  }

  /** In characters. */
  get length(): number {
    return this.end - this.start;
  }

  /** How many elements were sent, empty ones included. */
  get elementCount(): number {
    return (this.ends ?? this.findEnds()).length - 1;
  }

  /** The length of the trimmed value. */
  lengthOf(element: number, component = 0): number {
    this.locate(element, component);
    return this.to - this.from;
  }

  /** Trimmed. It may keep the whole chunk of the file in memory, so use `text` for a value that is kept. */
  peek(element: number, component = 0): string {
    this.locate(element, component);
    return this.source.slice(this.from, this.to);
  }

  text(element: number, component = 0): string {
    return detached(this.peek(element, component));
  }

  /** In upper case. */
  code(element: number, component = 0): string {
    this.locate(element, component);
    return codeAt(this.source, this.from, this.to);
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

  /** A date and the time in the element after it. A missing or unreadable time is the start of the day. */
  moment(element: number): Moment | undefined {
    const date = this.date(element);
    const [, hours = '00', minutes = '00', seconds = '00'] = /^(\d\d)(\d\d)(\d\d)?/.exec(this.text(element + 1)) ?? [];
    return date && `${date}T${hours}:${minutes}:${seconds}`;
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

  private locate(element: number, component: number): void {
    const { source } = this;
    const ends = this.ends ?? this.findEnds();
    let from = 0;
    let to = 0;
    if (element < ends.length) {
      from = (ends[element - 1] as number) + 1;
      to = ends[element] as number;
      if (component > 0) {
        const separator = this.delimiters.component.charCodeAt(0);
        let reached = 1;
        while (from < to && reached < component) if (source.charCodeAt(from++) === separator) reached += 1;
        for (let at = from; at < to; at++) if (source.charCodeAt(at) === separator) to = at;
      }
      while (from < to && isBlank(source.charCodeAt(from))) from += 1;
      while (from < to && isBlank(source.charCodeAt(to - 1))) to -= 1;
    }
    this.from = from;
    this.to = to;
  }

  private findEnds(): number[] {
    const { source, end } = this;
    const separator = this.delimiters.element.charCodeAt(0);
    const ends: number[] = [];
    for (let at = this.start; at < end; at++) if (source.charCodeAt(at) === separator) ends.push(at);
    ends.push(end);
    return (this.ends = ends);
  }
}

function isBlank(character: number): boolean {
  return character <= 32 || character === 0xa0;
}

const MAX_KNOWN = 50_000;
const knownCodes = new Map<number, string>();

/** Short codes repeat endlessly. One shared string for each is never made twice, and compares by identity. */
function codeAt(source: string, from: number, to: number): string {
  if (to === from) return '';
  let key = 0;
  for (let at = from; at < to; at++) {
    const character = source.charCodeAt(at);
    if (character > 127 || at - from === 4) return detached(source.slice(from, to)).toUpperCase();
    key = key * 128 + character;
  }
  let code = knownCodes.get(key);
  if (code === undefined) {
    if (knownCodes.size >= MAX_KNOWN) knownCodes.clear();
    knownCodes.set(key, (code = shared(source.slice(from, to).toUpperCase())));
  }
  return code;
}

/** V8 keeps one string for all property names and literals that read alike. */
export function shared(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}

/** V8 keeps a slice of 13 characters or more as a pointer into the string that it was cut from. */
function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

const knownDates = new Map<string, CalendarDate>();

/** A file repeats few dates many times. */
export function readDate(compact: string): CalendarDate | undefined {
  let date = knownDates.get(compact);
  if (date === undefined && (date = parseCompactDate(compact)) !== undefined) {
    if (knownDates.size >= MAX_KNOWN) knownDates.clear();
    knownDates.set(compact, date);
  }
  return date;
}
