import { InvalidArgumentError } from 'commander';
import { canonicalId, isCalendarDate, parseMoney, parseUnits } from '#kernel';

/** Makes a reader for an option's value. A value that it cannot read is wrong usage. */
function reader<T>(expected: string, read: (text: string) => T | undefined): (text: string) => T {
  return (text) => {
    const value = read(text.trim());
    if (value === undefined) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export const asDate = reader('a date as YYYY-MM-DD', (text) => (isCalendarDate(text) ? text : undefined));
export const asMoney = reader('an amount such as 90.00', parseMoney);
export const asUnits = reader('a number of units such as 1.5', parseUnits);
export const asInteger = reader('a whole number', (text) => (/^\d{1,9}$/.test(text) ? Number(text) : undefined));
/** An empty value is most often a script's unset variable. */
export const asText = reader('some text', (text) => text || undefined);
export const asCode = reader('a code', (text) => text.toUpperCase() || undefined);
export const asId = reader('an id', (text) => canonicalId(text) || undefined);

/** Codes separated by spaces, commas or colons. */
export function asCodes(text: string): string[] {
  return text
    .toUpperCase()
    .split(/[\s,:]+/)
    .filter(Boolean);
}

/** For an argument that may be given many times. */
export function repeatable<T>(read: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, read(text)];
}
