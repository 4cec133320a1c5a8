import { text as gather } from 'node:stream/consumers';
import fc from 'fast-check';
import {
  cell,
  column,
  defineTable,
  type FixedLayout,
  fixedWidthRecord,
  readTable,
  textSource,
  writeCsv,
  writeTable,
} from '..';

describe('CSV', () => {
  it('guards formulas and leaves negative amounts as numbers', async () => {
    const rows = [
      ['=1+1', '-12.50'],
      ['@SUM(A1)', -3],
      ['-2+3', null],
      [' +1', 'a,"b"'],
      ['x;=1', '\t=1'],
    ];
    expect(await gather(writeCsv(['a', 'b'], rows))).toBe(
      `a,b\n'=1+1,-12.50\n'@SUM(A1),-3\n'-2+3,\n' +1,"a,""b"""\n"x;=1","'\t=1"\n`,
    );
  });

  it('is read back unchanged', async () => {
    const table = defineTable('notes', { note: column(cell.text()), amount: column(cell.signedMoney) });
    const note = fc
      .string({ unit: fc.constantFrom(...`=+-@'",;| 1aÉ竭`), minLength: 1 })
      .filter((text) => !/^ | $| {2}/.test(text));
    const property = fc.asyncProperty(fc.array(fc.record({ note, amount: fc.integer() })), async (rows) => {
      const source = textSource('notes.csv', await gather(writeTable(table, rows)));
      const read = await readTable(source, table, { today: '2026-10-20' });
      expect(read.rows.map((row) => row.values)).toEqual(rows);
    });
    await fc.assert(property, { seed: 835, numRuns: 200 });
  });
});

describe('fixed width', () => {
  const layout: FixedLayout<{ uci: string; name: string; net: number; paid: string | null }> = [
    { name: 'UCI', width: 8, format: 'code', value: (row) => row.uci },
    { name: 'Name', width: 7, format: 'text', value: (row) => row.name },
    { name: 'Filler', width: 1, format: 'text' },
    { name: 'Dollars', width: 8, format: 'money', value: (row) => row.net },
    { name: 'Paid', width: 8, format: 'date', value: (row) => row.paid },
  ];
  const row = { uci: '4100001', name: 'Muñoz\nSmith', net: -1250, paid: '2026-07-01' };

  const written = (values) => {
    const overflows = [];
    return [fixedWidthRecord(layout, values, (...overflow) => overflows.push(overflow.join(' '))), ...overflows];
  };

  it('aligns each format, in ASCII', () => {
    expect(written(row)).toEqual(['4100001 Munoz S   -12.5020260701', 'Name cut']);
    expect(written({ uci: '1', name: '竭', net: 0, paid: null })).toEqual(['1       ?           0.00        ']);
  });

  it('never cuts an id or an amount', () => {
    expect(written({ uci: '123456789', name: 'LEE', net: -1000000, paid: null })).toEqual([
      '********LEE     ********        ',
      'UCI starred',
      'Dollars starred',
    ]);
  });
});
