import { type ByteSource, readZip } from '#bytes';
import { Refusal } from '#kernel';
import { fileTooLarge } from '../limits';

const NOT_CONTENT = /\/$|^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/i;
const OFFICE_DOCUMENT = /^(\[Content_Types\]\.xml|mimetype)$/;

export function damagedArchive(kind: 'zip' | 'gzip', cause: string): Refusal {
  const message = `The ${kind} archive is damaged or cut short (${cause}). Pack it and send it again.`;
  return new Refusal('DAMAGED_ARCHIVE', message, 'invalid');
}

/** The files that a sender put in a zip, in the order of its directory. */
export async function zippedFiles(source: ByteSource, maxBytes: number) {
  const refusal = (message: string) => new Refusal('NOT_X12', message, 'invalid');
  const entries = await readZip(source, {
    maxBytes,
    check({ name, encrypted }) {
      if (OFFICE_DOCUMENT.test(name)) {
        throw refusal('This is an Excel workbook or another office document, not an X12 file.');
      }
      if (encrypted) throw refusal('The zip is protected by a password. Send it without one.');
    },
    tooManyEntries: () => refusal('The zip holds more than 10,000 files. Send fewer at a time.'),
    tooLarge: () => fileTooLarge('unpacks to'),
    damaged: (cause) => damagedArchive('zip', cause),
  });
  const files = entries
    .map((entry) => ({ name: entry.name.replace(/\p{C}/gu, '?').slice(-200), chunks: entry.read() }))
    .filter(({ name }) => !NOT_CONTENT.test(name));
  if (files.length === 0) throw refusal('The zip holds no files.');
  return files;
}
