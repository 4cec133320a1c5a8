import { posix } from 'node:path';
import { classifyFormat, numberAsText, type NumberFormat } from './number-format';
import { type RawRow, unreadable } from './source';
import { type Attributes, damagedWorkbook, type WorkbookArchive } from './workbook-archive';

const WORKBOOK_PART = 'xl/workbook.xml';
const MAX_INDEX_BYTES = 16 * 1024 ** 2;
const MAX_SHARED_TEXT_BYTES = 128 * 1024 ** 2;
const MAX_SHARED_TEXTS = 4_000_000;
const MAX_CELL_LENGTH = 64 * 1024;
const MAX_ROW_LENGTH = 1024 ** 2;
const MAX_COLUMNS = 16_384;

export interface Sheet {
  name: string;
  rows(): AsyncGenerator<RawRow>;
}

interface Lookups {
  sharedText: string[];
  formats: NumberFormat[];
  from1904: boolean;
}

/** The visible sheets of a workbook. Their rows are streamed; only the text that cells share is held in memory. */
export async function sheetsOf(archive: WorkbookArchive): Promise<Sheet[]> {
  if (!archive.has(WORKBOOK_PART)) {
    throw unreadable(archive.name, 'is a zip archive but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV');
  }
  const lookups: Lookups = { sharedText: [], formats: [], from1904: false };
  const links = await readLinks(archive);
  for (const { type, part } of links) {
    if (type === 'sharedStrings') lookups.sharedText = await readSharedText(archive, part);
    if (type === 'styles') lookups.formats = await readFormats(archive, part);
  }
  const sheets: Sheet[] = [];
  await archive.read(WORKBOOK_PART, MAX_INDEX_BYTES, {
    open(tag, attributes) {
      if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) lookups.from1904 = true;
      if (tag !== 'sheet' || /hidden/i.test(attributes.state ?? '')) return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const link = links.find((each) => each.id === id && each.type === 'worksheet');
      if (link) sheets.push({ name: attributes.name ?? '', rows: () => sheetRows(archive, link.part, lookups) });
    },
  });
  return sheets;
}

async function readLinks(archive: WorkbookArchive): Promise<{ id?: string; type: string; part: string }[]> {
  const links: { id?: string; type: string; part: string }[] = [];
  await archive.read('xl/_rels/workbook.xml.rels', MAX_INDEX_BYTES, {
    open(tag, { Id: id, Type: type = '', Target: target = '' }) {
      if (tag !== 'Relationship') return;
      links.push({ id, type: posix.basename(type), part: posix.resolve('/xl', target).slice(1) });
    },
  });
  return links;
}

async function readSharedText(archive: WorkbookArchive, part: string): Promise<string[]> {
  const texts: string[] = [];
  let runs: string[] = [];
  await archive.read(part, MAX_SHARED_TEXT_BYTES, {
    close(tag, text) {
      if (tag === 't') runs.push(text);
      if (texts.length + runs.length > MAX_SHARED_TEXTS) {
        throw unreadable(archive.name, 'holds more than 4 million different texts. Save it as CSV');
      }
      // A pronunciation guide is not part of the text.
      if (tag === 'rPh') runs.pop();
      if (tag !== 'si') return;
      texts.push(runs.join(''));
      runs = [];
    },
  });
  return texts;
}

async function readFormats(archive: WorkbookArchive, part: string): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>();
  const formats: NumberFormat[] = [];
  let section = '';
  await archive.read(part, MAX_INDEX_BYTES, {
    open(tag, { numFmtId, formatCode }) {
      const id = Number(numFmtId ?? 0);
      if (tag === 'numFmts' || tag === 'dxfs' || tag.endsWith('Xfs')) section = tag;
      if (tag === 'numFmt' && section === 'numFmts') codes.set(id, formatCode);
      if (tag === 'xf' && section === 'cellXfs') formats.push(classifyFormat(id, codes.get(id)));
    },
  });
  return formats;
}

/** Only the cells that hold something, by column: a short file can place each row's last cell 16,384 columns out. */
interface SparseRow {
  number: number;
  texts: Map<number, string>;
}

function filledIn({ number, texts }: SparseRow): RawRow {
  const cells = new Array<string>(Math.max(-1, ...texts.keys()) + 1).fill('');
  for (const [column, text] of texts) cells[column] = text;
  return { number, cells };
}

async function* sheetRows(archive: WorkbookArchive, part: string, lookups: Lookups): AsyncGenerator<RawRow> {
  const finished: SparseRow[] = [];
  let row: SparseRow = { number: 0, texts: new Map() };
  let column = -1;
  let rowLength = 0;
  let cell: StoredCell = { attributes: {}, value: undefined, hasFormula: false };
  const steps = archive.stream(part, {
    open(tag, attributes) {
      if (tag === 'row') {
        row = { number: Number(attributes.r) || row.number + 1, texts: new Map() };
        [column, rowLength] = [-1, 0];
      }
      if (tag === 'c') cell = { attributes, value: undefined, hasFormula: false };
      // Some programs write a value and then the same again as inline text.
      if (tag === 'is') cell.value = undefined;
      if (tag === 'f') cell.hasFormula = true;
    },
    close(tag, text) {
      if (tag === 'v') cell.value ??= text;
      if (tag === 't') cell.value = (cell.value ?? '') + text;
      if ((cell.value?.length ?? 0) > MAX_CELL_LENGTH) throw damagedWorkbook(archive.name);
      if (tag === 'row' && row.texts.size > 0) finished.push(row);
      if (tag !== 'c') return;
      column = columnIndex(cell.attributes.r) ?? column + 1;
      const content = cellText(cell, lookups);
      if (column >= MAX_COLUMNS || (rowLength += content.length) > MAX_ROW_LENGTH) throw damagedWorkbook(archive.name);
      if (content !== '') row.texts.set(column, content);
    },
  });
  try {
    while (!(await steps.next()).done) for (const each of finished.splice(0)) yield filledIn(each);
  } finally {
    await steps.return(undefined);
  }
}

interface StoredCell {
  attributes: Attributes;
  value: string | undefined;
  hasFormula: boolean;
}

function cellText(
  { attributes: { t: type = 'n', s: style }, value, hasFormula }: StoredCell,
  lookups: Lookups,
): string {
  // A formula that was never calculated must not pass for an empty cell.
  if (!value) return hasFormula && (value === undefined || type !== 'str') ? '#VALUE!' : '';
  if (type === 'n') return numberAsText(value, lookups.formats[Number(style ?? 0)] ?? 'plain', lookups.from1904);
  if (type === 'b') return /^(1|true)$/.test(value) ? 'TRUE' : 'FALSE';
  const text = type === 's' ? (lookups.sharedText[Number(value)] ?? '#REF!') : value;
  return text.replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** 0 for `A7`, 27 for `AB7`. */
function columnIndex(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(reference ?? '')?.[0];
  return letters ? [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}
