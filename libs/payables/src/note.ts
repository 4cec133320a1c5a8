import { invalid } from '#kernel';

/** Whoever takes back an entry says why. */
export function requiredNote(note: string): string {
  if (note.trim() === '') throw invalid('Say why in a note.');
  return note.trim();
}

/** It goes on the 835, where a reference has at most 30 characters. */
export function printableReference(given: string): string {
  const reference = given.trim().toUpperCase();
  if (/^[A-Z0-9][A-Z0-9 ./#-]{0,29}$/.test(reference)) return reference;
  throw invalid('A check number or reference has at most 30 letters, digits, spaces and . / # -');
}
