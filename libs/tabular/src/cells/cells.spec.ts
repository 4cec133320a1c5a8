import { BadCell, cell, type CellType } from '..';

const types: Record<string, CellType<unknown>> = {
  ...(cell as object),
  code: cell.code(8),
  label: cell.label(),
  age: cell.wholeNumber(0, 130),
  modifiers: cell.listOf(cell.modifier),
  basis: cell.oneOf(['unit', 'case']),
};

function read(type: string, text: string) {
  const warnings: string[] = [];
  const value = types[type].read(text, { today: '2026-10-20', warn: (message) => warnings.push(message) });
  return { value, warnings };
}

const READS: Record<string, [unknown, ...string[]][]> = {
  date: [
    ['2026-07-01', '2026-07-01', '7/1/2026', '07/01/26', '20260701', '1-Jul-2026', '01-JUL-26', '2026/07/01'],
    ['2026-07-01', '1 July 2026', 'July 1, 2026', '07-01-2026', '2026-07-01 00:00:00', '7/1/2026 12:00:00 AM'],
    ['2026-07-01', '2026-07-01T00:00:00.000Z', '20260701.0', '01JUL2026'],
    ['1999-12-31', '12/31/99'],
    ['2030-06-30', '6/30/30'],
    ['9999-12-31', '12/31/9999'],
  ],
  birthDate: [
    ['1930-03-14', '3/14/30'],
    ['2026-10-20', '10/20/26'],
    ['1926-10-21', '10/21/26'],
    ['2000-02-29', '2/29/00'],
  ],
  monthDay: [['07-01', '07-01', '7-1', '7/1', '1-Jul', '01-Jul', 'Jul-01', '7/1/2026', '2026-07-01', '0701', '701']],
  money: [
    [123450, '$1,234.50', '1234.5', '$ 1234.500', '1.2345E+3'],
    [0, '0', '$ -'],
    [50, '.5'],
    [987, '9.869999999999999', '9.870000000000001'],
  ],
  signedMoney: [[-500, '-5', '-$5.00', '$-5.00', '($5.00)', '$(5.00)']],
  percent: [
    [1000, '10', '10%', '10.00 %'],
    [50, '0.5%'],
  ],
  units: [[1500, '1.5']],
  age: [[18, '18', '18.0']],
  yesNo: [
    [true, 'Y', 'yes', 'true', 'TRUE', '1'],
    [false, 'N', 'No', 'false', '0'],
  ],
  id: [
    ['4100001', '4100001', '004100001', "'4100001", '4100001.0', '4,100,001', '4.100001E+06'],
    ['AB12', 'ab12'],
  ],
  code: [
    ['025', '025'],
    ['1E5', '1e5'],
  ],
  label: [
    ['D&A ADULT #2', 'D&A Adult #2'],
    ['2025', '2025.0'],
  ],
  procedureCode: [
    ['0126', '126', '0126'],
    ['90834', '90834.0'],
  ],
  zip: [
    ['02134', '2134', '02134'],
    ['021340045', '21340045', '02134-0045'],
    ['00501', '501'],
  ],
  taxId: [
    ['041234567', '41234567', '04-1234567'],
    ['001234567', '1234567'],
  ],
  ssn: [['001234567', '1234567', '001-23-4567']],
  routingNumber: [['011000015', '11000015']],
  bankAccount: [['000123456', '000123-456']],
  phone: [['6145550125', '(614) 555-0125', '+1 614.555.0125', '614-555-0125 x12']],
  state: [['OH', 'oh', 'Oh.']],
  modifiers: [[['HE', 'HQ'], 'HE HQ', 'he, hq', 'HE;HQ;HE']],
  basis: [['case', 'CASE']],
};

describe.each(Object.entries(READS))('%s', (type, cases) => {
  const texts = cases.flatMap(([value, ...forms]) => forms.map((text) => [text, value] as const));

  it.each(texts)('reads %s as %j, and what it writes of that', (text, value) => {
    expect(read(type, text)).toEqual({ value, warnings: [] });
    expect(read(type, types[type].write(value)).value).toEqual(value);
  });
});

it.each([
  ['date', '25/07/2026', /day-first/],
  ['date', '01.07.2026', /day-first/],
  ['date', '2/30/2026', /not a day of the calendar/],
  ['date', '1-Jux-2026', /not a day of the calendar/],
  ['date', '2026', /not a date/],
  ['date', 'Jul-26', /not a date/],
  ['date', '2026-06-30T22:00:00Z', /not a date/],
  ['date', '1026-07-01', /before 1880/],
  ['birthDate', '2026-10-21', /future/],
  ['monthDay', '25-07', /day-first/],
  ['monthDay', '02-29', /month and day/],
  ['money', '22,50', /decimal comma/],
  ['money', '1.234,50', /decimal comma/],
  ['money', '0,125', /decimal comma/],
  ['money', '22.505', /decimal places/],
  ['money', '-1', /negative/],
  ['money', '10%', /not an amount/],
  ['signedMoney', '--5', /negative/],
  ['price', '10000000', /too large/],
  ['percent', '101', /more than 100/],
  ['age', '17.5', /whole number/],
  ['yesNo', 'maybe', /not yes or no/],
  ['id', '1.23457E+11', /lost digits/],
  ['id', '1,23457E+11', /lost digits/],
  ['code', '9E+11', /lost digits/],
  ['id', '4.100.001', /points among/],
  ['id', '10.000', /points among/],
  ['money', '3.333333333333333', /decimal places/],
  ['id', 'n/a', /missing value/],
  ['label', '--', /missing value/],
  ['label', '1.23457E+11', /lost digits/],
  ['id', '41*01', /not an id/],
  ['code', 'ABCDEFGHI', /longer than 8/],
  ['npi', '199900045', /10 digits/],
  ['ssn', '123-45-678', /9 digits/],
  ['zip', '432150', /ZIP/],
  ['bankAccount', '****3456', /account number/],
  ['modifiers', 'HEHQ', /modifier/],
])('%s refuses %s', (type, text, reason) => {
  const { value } = read(type, text);
  expect(value).toBeInstanceOf(BadCell);
  expect((value as BadCell).reason).toMatch(reason);
});

it.each([
  ['date', '46204', '2026-07-01', /day numbers/],
  ['percent', '0.25', 25, /less than one percent/],
  ['routingNumber', '011000016', '011000016', /check digit/],
])('%s reads %s with a warning', (type, text, value, warning) => {
  expect(read(type, text)).toEqual({ value, warnings: [expect.stringMatching(warning)] });
});
