import type { Delimiters } from './segment';

/** Where an interchange begins in the text, and how it is delimited. */
export interface InterchangeStart {
  start: number;
  /** Just past the ISA's terminator. */
  end: number;
  delimiters: Delimiters;
  /** The ISA without line breaks; null for X12 that has no readable ISA. */
  text: string | null;
  irregular: 'wrapped' | 'unpadded' | null;
}

/** How much text must follow a point before it is known whether an ISA starts there. */
export const LOOKAHEAD = 512;

const CANDIDATE = /I[\r\n]{0,4}S[\r\n]{0,4}A[\r\n]{0,4}([^A-Z0-9 \r\n])/gi;
const WIDTHS = [3, 2, 10, 2, 10, 2, 15, 2, 15, 6, 4, 1, 5, 9, 1, 1];
const LONGEST_FIELD = 30;

/** The first ISA that starts from `from` and before `before`. A name such as LISA fails on the ISA's shape. */
export function findIsa(text: string, from: number, before: number): InterchangeStart | null {
  CANDIDATE.lastIndex = from;
  for (let match; (match = CANDIDATE.exec(text)) && match.index < before;) {
    const found = readIsa(text.slice(match.index, match.index + LOOKAHEAD), match[1] ?? '');
    if (found) return { ...found, start: match.index, end: match.index + found.end };
  }
  return null;
}

/** Counts separators and not columns, since senders drop the padding and wrap the line. */
function readIsa(text: string, element: string): Omit<InterchangeStart, 'start'> | null {
  const sent = text.split(element, 16);
  if (sent.length < 16) return null;
  const fields = sent.map((field) => field.replace(/[\r\n]/g, ''));
  const field = (index: number) => fields[index]?.trim() ?? '';
  if (field(1).length > 2 || fields.some(({ length }) => length > LONGEST_FIELD)) return null;
  const hasDateAndNumber = /^\d{6,8}$/.test(field(9)) && /^\d+$/.test(field(13));
  if (!hasDateAndNumber && !/^00\d{3}$/.test(field(12))) return null;

  const lastField = sent.join(element).length + 1;
  const ending = /^[\r\n]*([^A-Z0-9 \r\n])(?:[ \r\n]*([^A-Z0-9\s])|(\t)|[ \t]*[\r\n])/i.exec(text.slice(lastField));
  if (!ending) return null;
  const component = ending[1] ?? '';
  const terminator = ending[2] ?? ending[3] ?? '\n';
  if (new Set([element, component, terminator]).size < 3) return null;

  const isa11 = fields[11] ?? '';
  const repetition = /^[^A-Z0-9 ]$/i.test(isa11) && isa11 !== component && isa11 !== terminator ? isa11 : null;
  const wrapped = /[\r\n]/.test(text.slice(0, lastField));
  const padded = fields.every(({ length }, index) => length === WIDTHS[index]);
  return {
    end: lastField + ending[0].length,
    delimiters: { element, component, repetition, terminator },
    text: [...fields.map((value) => value.replace(/\p{Cc}/gu, '?')), component].join(element),
    irregular: wrapped ? 'wrapped' : padded ? null : 'unpadded',
  };
}

const GROUP_OR_SET =
  /(?<![A-Z0-9])(?:GS([^\w\s])[A-Z]{2}\1.{10,70}?\1X\1\d{6}[A-Z0-9]*|ST([^\w\s])\d{3}\2\d{4,9}(?:\2[A-Z0-9]+)?)([^A-Z0-9 ])/;

/** A GS or ST with no ISA before it. It is read with guessed delimiters, so that the sender learns what was refused. */
export function findBareStart(text: string): InterchangeStart | null {
  const match = GROUP_OR_SET.exec(text);
  if (!match) return null;
  const terminator = (match[3] ?? '').replace('\r', '\n');
  const delimiters = { element: match[1] ?? match[2] ?? '', component: ':', repetition: null, terminator };
  return { start: match.index, end: match.index, delimiters, text: null, irregular: null };
}
