import { decodeText } from '#bytes';

/** The text of a CSV file or of a workbook's part. A cell in an encoding that we do not know is marked, and later refused. */
export async function* tableText(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  for await (const text of decodeText(chunks, { markOtherCodePages: true })) {
    // Marks turn up mid-file when files are joined; Ctrl-Z ends a DOS file.
    yield text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
  }
}
