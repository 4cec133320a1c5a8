// Globals are slow to reach from inside Jest, and the auditor reads every amount after every step.
const { round } = Math;

export const cents = (amount) => round((amount ?? 0) * 100) + 0;
export const dollars = (amount) => (amount / 100).toFixed(2);
export const total = (items, valueOf) => items.reduce((sum, item) => sum + valueOf(item), 0);
export const netOf = (rows) => total(rows, (row) => cents(row.net));
export const addDays = (date, days) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
export const compact = (date) => date.replaceAll('-', '');
export const dashed = (date) => date.replace(/(..)(..)$/, '-$1-$2');
export const unique = (items) => [...new Set(items)];

/** Both ends included. */
export function daysOf(from, to = from) {
  return Array.from({ length: (Date.parse(to) - Date.parse(from)) / 86_400_000 + 1 }, (_, index) =>
    addDays(from, index),
  );
}

/** A claim and its splits share all but the last character of their numbers. */
export const familyOf = (claimNumber) => claimNumber.slice(0, -1);
export const isFinalized = (row) => row.processing === 'F' || row.processing === 'P';

export function groups(items, keyOf) {
  const grouped = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!grouped.has(key)) grouped.set(key, []);
    grouped.get(key).push(item);
  }
  return grouped;
}

/** Payable, and with no reversal among the rows. */
export function liveClaims(rows) {
  const reversed = new Set(rows.filter((row) => row.reversal).map((row) => row.claimNumber));
  return rows.filter((row) => row.status === 'payable' && !reversed.has(row.claimNumber));
}
