import { invalid } from '#kernel';

/** Whoever takes back an entry says why. */
export function requiredNote(note: string): string {
  if (note.trim() === '') throw invalid('Say why in a note.');
  return note.trim();
}
