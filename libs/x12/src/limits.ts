import { Refusal } from '#kernel';

/** For a file as sent, and for everything that it unpacks to. */
export const MAX_FILE_BYTES = 2 * 1024 ** 3;
export const MAX_SEGMENT_LENGTH = 64 * 1024;

export function fileTooLarge(how: 'is' | 'unpacks to'): Refusal {
  const message = `The file ${how} more than the limit of 2 GB. Split it into smaller files.`;
  return new Refusal('FILE_TOO_LARGE', message, 'tooLarge');
}

export function segmentTooLong(segment: number): Refusal {
  const message =
    `Segment ${segment} is longer than the limit of 64 KB. ` +
    'Check that segments end with the terminator that follows the ISA.';
  return new Refusal('SEGMENT_TOO_LONG', message, 'tooLarge', { segment });
}
