import { utf16Encoding } from '#bytes';
import { csvRows } from './csv-rows';
import { chunksOf, firstOf, sizeOf, type TableSource, tableTooLarge, unreadable } from './source';
import { type Sheet, sheetsOf } from './workbook';
import { WorkbookArchive } from './workbook-archive';

/** How files that are sent by mistake begin. */
const OTHER_FILES: [start: string, what: string][] = [
  ['%PDF', 'a PDF'],
  ['\xd0\xcf\x11\xe0', 'an old .xls workbook, or one with a password'],
  ['\x1f\x8b', 'a gzip archive'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['ISA*', 'an X12 file'],
  ['<', 'a web page or XML'],
  ['{', 'JSON'],
];

export interface OpenSheets {
  isWorkbook: boolean;
  /** A CSV file is one sheet. */
  sheets: Sheet[];
}

/** Tells a workbook from CSV by its content, since names often lie. */
export async function openSheets(
  source: TableSource,
  isColumnName: (text: string) => boolean,
  maxBytes: number,
): Promise<OpenSheets> {
  if ((await sizeOf(source)) > maxBytes) throw tableTooLarge(source.name, maxBytes);
  const head = await firstOf(chunksOf(source));
  if (!head) throw unreadable(source.name, 'is empty');
  const start = head.toString('latin1', 0, 8);
  if (start.startsWith('PK\x03\x04')) {
    return { isWorkbook: true, sheets: await sheetsOf(await WorkbookArchive.open(source, maxBytes)) };
  }
  const isBinary = !utf16Encoding(head) && head.subarray(0, 16).includes(0);
  const other = OTHER_FILES.find(([mark]) => start.startsWith(mark))?.[1] ?? (isBinary ? 'not text' : undefined);
  if (other) throw unreadable(source.name, `is ${other}. Give the table as CSV or .xlsx`);
  return { isWorkbook: false, sheets: [{ name: '', rows: () => csvRows(source, isColumnName) }] };
}
