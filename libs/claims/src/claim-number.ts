const SERIAL_LENGTH = 10;

export function originalNumber(serial: number): string {
  return `${serial}0`;
}

/** What a claim shares with its splits. */
export function familyOf(claimNumber: string): string {
  return claimNumber.slice(0, SERIAL_LENGTH);
}

/** The first and last numbers that a claim's family can have. */
export function familyRange(claimNumber: string): [string, string] {
  return [`${familyOf(claimNumber)}0`, `${familyOf(claimNumber)}ZZZZZZ`];
}

/** `0` gives way to `A`, then `B`; after `Z` come `ZA`, `ZB` and so on, which keeps them in order. */
export function splitNumber(claimNumber: string): string {
  const [stem, last] = [claimNumber.slice(0, -1), claimNumber.slice(-1)];
  if (last === 'Z') return `${claimNumber}A`;
  return stem + (last === '0' ? 'A' : String.fromCharCode(last.charCodeAt(0) + 1));
}

/** The claim that this one was split from, or null for an original. */
export function splitFrom(claimNumber: string): string | null {
  const [stem, last] = [claimNumber.slice(0, -1), claimNumber.slice(-1)];
  if (last === '0') return null;
  if (last !== 'A') return stem + String.fromCharCode(last.charCodeAt(0) - 1);
  return stem.endsWith('Z') ? stem : `${stem}0`;
}
