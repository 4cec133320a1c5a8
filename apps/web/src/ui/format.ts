const DOLLARS = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD', signDisplay: 'negative' });
const ROUND_DOLLARS = new Intl.NumberFormat('en-US', {
  style: 'currency',
  currency: 'USD',
  notation: 'compact',
  maximumSignificantDigits: 3,
});
const MOMENT = new Intl.DateTimeFormat('sv-SE', { dateStyle: 'short', timeStyle: 'short' });

/** Intl reads a decimal string exactly, so no amount passes through floating point. */
export const dollars = (amount: string): string => DOLLARS.format(amount as `${number}`);

/** For a chart's labels, as $1.4K. */
export const roundDollars = (amount: string): string => ROUND_DOLLARS.format(amount as `${number}`);

/** The API's amounts always have two decimals. */
export const cents = (amount: string): number => Number(amount.replace('.', ''));

export function sum(amounts: string[]): string {
  const total = amounts.reduce((so, amount) => so + cents(amount), 0);
  const digits = String(Math.abs(total)).padStart(3, '0');
  return `${total < 0 ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

export const count = (value: number): string => value.toLocaleString('en-US');

export const plural = (value: number, one: string): string => `${count(value)} ${value === 1 ? one : `${one}s`}`;

/** An instant in the reader's time zone, in the same order as the calendar dates beside it. */
export const moment = (instant: string | null): string | null => instant && MOMENT.format(new Date(instant));

export function during({ from, to }: { from: string | null; to: string | null }): string {
  if (from && to) return from === to ? from : `${from} to ${to}`;
  return from ? `From ${from}` : to ? `Until ${to}` : 'Always';
}

export const nameOf = (person: { lastName: string; firstName: string; middleName?: string | null }): string =>
  [`${person.lastName},`, person.firstName, person.middleName].filter(Boolean).join(' ');

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `checkNumber` or `check_number` as "Check number". */
export const spelledOut = (name: string): string =>
  capitalized(
    name
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .replace(/[_-]/g, ' ')
      .toLowerCase(),
  );

export const FUNDING = { MCD: 'Medicaid', NON: 'Non-Medicaid' };
