import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { BOARDS, CONTRACTS, LIMITS, PROCEDURES, PROVIDERS, RATES } from '#contracts';
import { daysBetween, PACKAGE_ROOT, Refusal } from '#kernel';
import { ELIGIBILITY, MEMBERS, PLANS } from '#membership';
import { readTable, type Table } from '#tabular';
import { formatted, workbook, type WorkbookCell } from '../support/workbook';

type Grid = string[][];

const TABLES: Table<unknown>[] = [BOARDS, PLANS, PROVIDERS, PROCEDURES, CONTRACTS, RATES, LIMITS, MEMBERS, ELIGIBILITY];
const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

function gridOf(table: Table<unknown>): Grid {
  const text = readFileSync(join(PACKAGE_ROOT, 'example/reference', `${table.name}.csv`), 'utf8');
  return text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
}

const csv = (grid: Grid, delimiter = ',', end = '\n') =>
  grid.map((row) => row.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter) + end).join('');
const read = (table, content) =>
  readTable({ name: table.name, bytes: Buffer.from(content) }, table, { today: '2026-11-02' });
const valuesOf = async (table, content) => (await read(table, content)).rows.map((row) => row.values);

const withHeader =
  (change) =>
  ([header, ...rows]: Grid) =>
    csv([header.map(change), ...rows]);
const withCells =
  (columns: RegExp, change: (cell: string) => string) =>
  ([header, ...rows]: Grid) =>
    csv([
      header,
      ...rows.map((row) => row.map((cell, at) => (cell && columns.test(header[at]) ? change(cell) : cell))),
    ]);
const withDates = (form) => withCells(/./, (cell) => cell.replace(ISO_DATE, (_, ...parts) => form(...parts)));

function asWorkbook([header, ...rows]: Grid, alterSheet?: (xml: Buffer) => Buffer): Buffer {
  const typed = (cell: string, at: number): WorkbookCell => {
    if (ISO_DATE.test(cell)) return formatted(daysBetween('1899-12-30', cell), 'date');
    if (/^(yes|no)$/.test(cell)) return cell === 'yes';
    if (!/^[\d.]+$/.test(cell)) return cell;
    return header[at].endsWith('percent') ? formatted(Number(cell) / 100, 'percent') : Number(cell);
  };
  return workbook({ Sheet1: [['Reference data'], [], header, ...rows.map((row) => row.map(typed))] }, { alterSheet });
}

const FORMS: Record<string, (grid: Grid) => string | Buffer> = {
  'a byte-order mark': (grid) => `\ufeff${csv(grid)}`,
  'UTF-16 with tabs': (grid) => Buffer.from(`\ufeff${csv(grid, '\t', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (grid) => Buffer.from(csv(grid), 'utf16le').swap16(),
  semicolons: (grid) => csv(grid, ';'),
  'old Mac line ends': (grid) => csv(grid, ',', '\r'),
  'every cell quoted, after a space': (grid) => grid.map((row) => `"${row.join('", "')}"`).join('\n'),
  'a header in words': withHeader((name) => ` ${name.toUpperCase().replaceAll('_', ' ')} `),
  'columns in reverse': (grid) => csv(grid.map((row) => row.toReversed())),
  'a title': (grid) => `sep=;\nAlder County, plan year 2027\n\n${csv(grid, ';')}`,
  'empty rows': (grid) => csv(grid, ',', '\n\n,,,\n  \n'),
  'an unknown column': (grid) => csv(grid.map((row) => ['notes', ...row])),
  '7/1/2026': withDates((year, month, day) => `${+month}/${+day}/${year}`),
  '07/01/26': withDates((year, month, day) => `${month}/${day}/${year.slice(2)}`),
  '20260701': withDates((year, month, day) => year + month + day),
  '1-Jul-2026': withDates((year, month, day) => `${+day}-${MONTHS[month - 1]}-${year}`),
  'dollar signs': withCells(/^(rate|copay|deductible)$/, (cell) => `$${cell}`),
  'percent signs': withCells(/percent/, (cell) => `${cell}%`),
  'Y and N': withCells(/./, (cell) => ({ yes: 'Y', no: 'N' })[cell] ?? cell),
  'TRUE and FALSE': withCells(/./, (cell) => ({ yes: 'TRUE', no: 'FALSE' })[cell] ?? cell),
  'lower-case codes': withCells(/^(board|plan|contract|procedure|funding|sex|state|.*modifiers?)$/, (cell) =>
    cell.toLowerCase(),
  ),
  'ids with leading zeros': withCells(/^u[cp]i$/, (cell) => `="000${cell}"`),
  'ids taken for numbers': withCells(/^(u[cp]i|npi|zip|phone|.*_id)$/, (cell) => `${cell}.0`),
  'a workbook': asWorkbook,
};

it.each(Object.keys(FORMS))('reads every example file alike with %s', async (form) => {
  for (const table of TABLES) {
    const grid = gridOf(table);
    const clean = await valuesOf(table, csv(grid));
    expect(clean).toHaveLength(grid.length - 1);
    expect(await valuesOf(table, FORMS[form](grid))).toEqual(clean);
  }
});

it.each(['utf8', 'latin1', 'utf16le'] as const)('reads an accented name in %s', async (encoding) => {
  const file = withCells(/last_name/, () => 'MUÑOZ')(gridOf(MEMBERS));
  expect((await valuesOf(MEMBERS, Buffer.from(file, encoding)))[0]).toMatchObject({ lastName: 'MUÑOZ' });
});

it('undoes what a spreadsheet does to a ZIP code, a tax id, a large amount and 07-01', async () => {
  const [header, alder] = gridOf(BOARDS);
  const mangled = alder.with(header.indexOf('zip'), '2134').with(header.indexOf('tax_id'), '41234567');
  const boards = await valuesOf(
    BOARDS,
    csv([
      [...header, 'year_starts'],
      [...mangled, '1-Oct'],
    ]),
  );
  expect(boards).toMatchObject([{ zip: '02134', taxId: '041234567', yearStarts: '10-01' }]);
  const rates = await valuesOf(RATES, withCells(/^rate$/, () => '$1,234.50')(gridOf(RATES)));
  expect(rates[0]).toMatchObject({ rate: 123450 });
});

it.each([
  ['day-first dates', RATES, 'from', '25/07/2026', /day-first/, 12],
  ['birth dates in the future', MEMBERS, 'birth_date', '11/3/2026', /future/, 9],
  ['flattened ids', ELIGIBILITY, 'medicaid_id', '1.23457E+11', /lost digits/, 4],
])('refuses %s, by row and column', async (_, table, column, text, cause, count) => {
  const grid = gridOf(table);
  const rows = grid.flatMap((row, at) => (at > 0 && row[grid[0].indexOf(column)] ? [at + 1] : []));
  const refusal = await read(table, withCells(new RegExp(`^${column}$`), () => text)(grid)).catch((error) => error);
  expect(rows).toHaveLength(count);
  expect(refusal.details.problems).toEqual(rows.map((row) => ({ row, column, message: expect.stringMatching(cause) })));
});

// For a longer search: FUZZ_RUNS=100000 FUZZ_SEED=1 npx jest test/reference/forms -t mutated
it('reads a mutated file, or refuses it with a cause', async () => {
  const files = TABLES.flatMap((table) =>
    [csv, FORMS['UTF-16 with tabs'], asWorkbook].map((form) => ({ table, bytes: Buffer.from(form(gridOf(table))) })),
  );
  const scraps = fc.constantFrom('"', ',', '\n', '\r', '\0', '-', '/', 'E+9', '9'.repeat(20), '\ufeff', '<', '&', '');
  const edits = fc.array(
    fc.record({
      at: fc.nat(),
      remove: fc.nat(4),
      insert: fc.oneof(
        scraps.map((text) => Buffer.from(text)),
        fc.uint8Array({ maxLength: 4 }),
      ),
    }),
    { minLength: 1, maxLength: 4 },
  );
  const mutated = (bytes: Buffer, changes): Buffer =>
    changes.reduce((before, { at, remove, insert }) => {
      const cut = at % before.length;
      return Buffer.concat([before.subarray(0, cut), insert, before.subarray(cut + remove)]);
    }, bytes);

  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    edits,
    fc.boolean(),
    async ({ table, bytes }, changes, inside) => {
      // A workbook is mutated as a zip, or in the XML inside it.
      const isWorkbook = bytes.toString('latin1', 0, 2) === 'PK';
      const content =
        isWorkbook && inside ? asWorkbook(gridOf(table), (xml) => mutated(xml, changes)) : mutated(bytes, changes);
      const outcome = await read(table, content).catch((error) => error);
      if ('rows' in outcome) {
        // A zip has checksums, so damage to it can never change a value.
        if (isWorkbook && !inside) expect(outcome.rows).toEqual((await read(table, bytes)).rows);
        return;
      }
      expect(outcome).toBeInstanceOf(Refusal);
      expect(outcome.message).toMatch(new RegExp(`^${table.name} \\w+ .+`));
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 4),
    numRuns: Number(process.env.FUZZ_RUNS ?? 400),
  });
});
