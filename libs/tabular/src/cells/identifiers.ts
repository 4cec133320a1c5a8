import { canonicalId } from '#kernel';
import { BadCell, type CellType } from './cell-type';
import { plainDecimal } from './numbers';

const FLATTENED = new BadCell('has lost digits in a spreadsheet. Format the column as text and enter it again');
const PLACEHOLDER = /^(N\/A|NAN|NULL|NONE|INF|INFINITY|UNDEFINED)$/;

/** Undoes what happens to an id that is taken for a number: `'0123`, `123.0`, `4,100,001`, `4.100001E+06`. */
function unmangled(cell: string): string | BadCell {
  const text = cell.replace(/^'/, '');
  if (/^\d+$/.test(text)) return text;
  if (/^[1-9]\d{0,2}(\.\d{3})+$/.test(text)) return new BadCell('has points among its digits. Write the digits alone');
  // Without a point or a sign, 1E5 is more likely a code than a number.
  const [, fraction = '', exponent] = /^\d(?:[.,](\d+)e\+?|e\+)(\d+)$/i.exec(text) ?? [];
  if (exponent !== undefined && fraction.length < Number(exponent)) return FLATTENED;
  const plain = exponent !== undefined || text.includes(',') ? plainDecimal(text) : text;
  return /^\d+\.0+$/.test(plain) ? plain.slice(0, plain.indexOf('.')) : plain;
}

function identifier(check: (text: string) => string | BadCell): CellType<string> {
  return {
    read(cell) {
      const text = unmangled(cell);
      return text instanceof BadCell ? text : check(text.toUpperCase());
    },
    write: (value) => value,
  };
}

function checkLabel(text: string, maxLength: number): string | BadCell {
  if (PLACEHOLDER.test(text) || !/[\p{L}\d]/u.test(text)) {
    return new BadCell('stands for a missing value. Fill it in or leave the cell empty');
  }
  return text.length > maxLength ? new BadCell(`is longer than ${maxLength} characters`) : text;
}

function checkCode(text: string, maxLength: number): string | BadCell {
  return /^[A-Z0-9]([\w./-]*[A-Z0-9])?$/.test(text)
    ? checkLabel(text, maxLength)
    : new BadCell('is not an id or code: letters and digits, with - _ . or / between them');
}

/** A plan, contract, panel or other name of someone's own choosing, in capitals. Leading zeros count. */
export function label(maxLength = 48): CellType<string> {
  return identifier((text) => checkLabel(text, maxLength));
}

/** A board, or another code that goes into X12 or a file name as it is, in capitals. Leading zeros count. */
export function code(maxLength = 30): CellType<string> {
  return identifier((text) => checkCode(text, maxLength));
}

/** A UPI or UCI: numeric ones lose their leading zeros. */
export const id: CellType<string> = identifier((text) => checkCode(canonicalId(text), 30));

/** A procedure, or a revenue code. That has four digits, so one with three has lost its leading zero. */
export const procedureCode: CellType<string> = identifier((text) =>
  checkCode(/^\d{3}$/.test(text) ? `0${text}` : text, 48),
);

export const modifier: CellType<string> = identifier((text) => {
  if (/^\d$/.test(text)) return `0${text}`;
  return /^[A-Z0-9]{2}$/.test(text) ? text : new BadCell('is not a modifier of two letters or digits');
});

/** A number of fixed length, of which a spreadsheet may have dropped up to `lostZeros` leading zeros. */
function digits(length: number, lostZeros: number, what: string): CellType<string> {
  return identifier((text) => {
    const bare = text.replace(/[- ]/g, '');
    // Punctuation shows that it was kept as text, so a missing digit is a slip, not a dropped zero.
    const value = bare === text && bare.length >= length - lostZeros ? bare.padStart(length, '0') : bare;
    return value.length === length && /^\d+$/.test(value) ? value : new BadCell(`is not ${what} of ${length} digits`);
  });
}

export const npi = digits(10, 0, 'an NPI');
export const taxId: CellType<string> = { ...digits(9, 2, 'a tax id'), sensitive: true };
export const ssn: CellType<string> = { ...digits(9, 2, 'an SSN'), sensitive: true };

const routingDigits = digits(9, 2, 'a routing number');

export const routingNumber: CellType<string> = {
  ...routingDigits,
  read(text, context) {
    const value = routingDigits.read(text, context);
    if (value instanceof BadCell) return value;
    const total = [...value].reduce((sum, digit, index) => sum + Number(digit) * ([3, 7, 1][index % 3] ?? 0), 0);
    if (total % 10 !== 0) context.warn('A routing number fails its check digit. Check it with the bank.');
    return value;
  },
};

export const bankAccount: CellType<string> = {
  ...identifier((text) => {
    const bare = text.replace(/[- ]/g, '');
    return /^(?=.*\d)[A-Z0-9]{1,35}$/.test(bare) ? bare : new BadCell('is not an account number of letters and digits');
  }),
  sensitive: true,
};

/** Five digits or nine, without the hyphen. */
export const zip: CellType<string> = identifier((text) => {
  if (/^\d{3,5}$/.test(text)) return text.padStart(5, '0');
  if (/^\d{7,9}$/.test(text)) return text.padStart(9, '0');
  return /^\d{5}[- ]\d{4}$/.test(text) ? text.replace(/\D/, '') : new BadCell('is not a ZIP code of 5 or 9 digits');
});

/** Ten digits, as X12 wants them. An extension is dropped. */
export const phone: CellType<string> = identifier((text) => {
  const bare = text.replace(/ ?(X|EXT\.?) ?\d+$/, '').replace(/[-+(). ]/g, '');
  return /^1?\d{10}$/.test(bare) ? bare.slice(-10) : new BadCell('is not a phone number of 10 digits');
});
