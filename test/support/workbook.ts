import { crc32, deflateRawSync } from 'node:zlib';

/** A cell: text, a plain number, a yes or no, or the XML of its attributes and content. */
export type WorkbookCell = string | number | boolean | null | { attributes: string; content: string };

const STYLES = { date: 1, percent: 2, zip: 3, dollars: 4, customDate: 5, scientific: 6 };

/** A number as a spreadsheet stores it, shown in the named format. */
export function formatted(stored: number | string, style: keyof typeof STYLES): WorkbookCell {
  return { attributes: `s="${STYLES[style]}"`, content: `<v>${stored}</v>` };
}

/** An .xlsx file, laid out as Excel writes one. */
export function workbook(
  sheets: Record<string, WorkbookCell[][]>,
  { from1904 = false, alterSheet = (xml: Buffer) => xml } = {},
): Buffer {
  const shared: string[] = [];
  const cellXml = (cell: WorkbookCell, reference: string) => {
    if (cell === null || cell === '') return '';
    if (typeof cell === 'string') return `<c r="${reference}" t="s"><v>${shared.push(cell) - 1}</v></c>`;
    if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
    if (typeof cell === 'boolean') return `<c r="${reference}" t="b"><v>${Number(cell)}</v></c>`;
    return `<c r="${reference}" ${cell.attributes}>${cell.content}</c>`;
  };
  const rowXml = (cells: WorkbookCell[], index: number) => {
    const content = cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (index + 1))).join('');
    return content && `<row r="${index + 1}">${content}</row>`;
  };
  const names = Object.keys(sheets);
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return zip({
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/worksheets/sheet${index}.xml`,
        alterSheet(Buffer.from(`<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`)),
      ]),
    ),
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr date1904="${Number(from1904)}"/><sheets>
      ${names.map((name, index) => `<sheet name="${name}" r:id="s${index}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>
      ${names.map((_, index) => link(`s${index}`, 'worksheet', `worksheets/sheet${index}.xml`)).join('')}
      ${link('t', 'sharedStrings', '/xl/sharedStrings.xml')}${link('f', 'styles', 'styles.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${shared.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/>
      <numFmt numFmtId="165" formatCode="&quot;USD&quot; #,##0.00;[Red]-0.00"/>
      <numFmt numFmtId="166" formatCode="[$-409]d\\-mmm\\-yy;@"/></numFmts>
      <cellStyleXfs><xf numFmtId="9"/></cellStyleXfs>
      <cellXfs>${[0, 14, 9, 164, 165, 166, 11].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
  });
}

/** `declaredSize` makes the archive lie about how large each part unpacks. */
export function zip(parts: Record<string, string | Buffer>, declaredSize?: number): Buffer {
  const bodies: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [path, text] of Object.entries(parts)) {
    const [name, content] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(content);
    const sizes = longs(crc32(content), packed.length, declaredSize ?? content.length);
    const common = Buffer.concat([shorts(20, 0, 8, 0, 33), sizes, shorts(name.length, 0)]);
    const body = Buffer.concat([longs(0x04034b50), common, name, packed]);
    directory.push(Buffer.concat([longs(0x02014b50), shorts(20), common, shorts(0, 0, 0), longs(0, offset), name]));
    bodies.push(body);
    offset += body.length;
  }
  const index = Buffer.concat(directory);
  const end = [longs(0x06054b50), shorts(0, 0, directory.length, directory.length), longs(index.length, offset)];
  return Buffer.concat([...bodies, index, ...end, shorts(0)]);
}

const shorts = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
