import {
  type BasisPoints,
  type Cents,
  formatMoney,
  formatPercent,
  formatUnits,
  HUNDRED_PERCENT,
  negate,
  NO_CENTS,
  parseMoney,
  parsePercent,
  parseUnits,
  type Units,
} from '#kernel';
import { withoutBinaryNoise } from '../read/number-format';
import { BadCell, type CellType } from './cell-type';

const EXPONENT = /^(\d)(?:\.(\d+))?e([+-]?\d\d?)$/i;
/** Just under ten million dollars or a million units: far above real values, and within any column's range. */
const LARGEST = 999_999_999;
const NEGATIVE = new BadCell('is negative');

/** The digits of `1,234.5` or `1.2345E+3` as a plain decimal. Other text is returned as it is. */
export function plainDecimal(text: string): string {
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) return text.replaceAll(',', '');
  const [, first, fraction = '', exponent] = EXPONENT.exec(text) ?? [];
  if (first === undefined) return text;
  const point = Number(exponent) + 1;
  if (point <= 0) return `0.${'0'.repeat(-point)}${first}${fraction}`;
  const digits = (first + fraction).padEnd(point, '0');
  return `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.$/, '');
}

function readNumber<T extends number>(text: string, parse: (text: string) => T | undefined, what: string): T | BadCell {
  const plain = plainDecimal(text.replace(/^'/, ''));
  const value = parse(/^\d+\.\d{11,}$/.test(plain) ? withoutBinaryNoise(Number(plain)) : plain);
  if (value !== undefined) return value < 0 ? NEGATIVE : value;
  if (/^[\d. ]+,\d+$/.test(plain)) return new BadCell('has a decimal comma. Write it with a point, like 1234.50');
  return new BadCell(/^\d*\.\d+$/.test(plain) ? `has too many decimal places for ${what}` : `is not ${what}`);
}

/** Also `-$5.00`, and a ledger's `($5.00)` and `$ -`. */
export const signedMoney: CellType<Cents> = {
  kind: 'money',
  read(text) {
    if (/^\$ ?-$/.test(text)) return NO_CENTS;
    const bare = text.replace(/^([-(+]?) ?\$ ?/, '$1').replace('\u2212', '-');
    const negated = /^\((.*)\)$|^-(.*)$/.exec(bare);
    const value = readNumber(negated?.[1] ?? negated?.[2] ?? bare, parseMoney, 'an amount in dollars and cents');
    return negated && typeof value === 'number' ? negate(value) : value;
  },
  write: formatMoney,
};

export const money: CellType<Cents> = {
  kind: 'money',
  read(text, context) {
    const value = signedMoney.read(text, context);
    return typeof value === 'number' && value < 0 ? NEGATIVE : value;
  },
  write: formatMoney,
};

/** Money for one service, such as a rate or a copay. */
export const price: CellType<Cents> = {
  kind: 'money',
  read: (text, context) => notTooLarge(money.read(text, context)),
  write: formatMoney,
};

/** `10` and `10%` are the same. */
export function percentUpTo(most: number): CellType<BasisPoints> {
  return {
    kind: 'percent',
    read(text, context) {
      const value = readNumber(text.replace(/ ?%$/, ''), parsePercent, 'a percentage');
      if (value instanceof BadCell) return value;
      if (value > 0 && value < 100 && !text.endsWith('%')) {
        context.warn('A value under 1 was read as less than one percent. For a quarter, write 25 or 25%.');
      }
      return value > (most * HUNDRED_PERCENT) / 100 ? new BadCell(`is more than ${most}%`) : value;
    },
    write: formatPercent,
  };
}

export const percent = percentUpTo(100);

export const units: CellType<Units> = {
  kind: 'units',
  read: (text) => notTooLarge(readNumber(text, parseUnits, 'a number of units')),
  write: formatUnits,
};

export function wholeNumber(min: number, max: number): CellType<number> {
  return {
    kind: 'integer',
    read(text) {
      const plain = plainDecimal(text);
      const value = /^\d+(\.0*)?$/.test(plain) ? Number(plain) : NaN;
      return value >= min && value <= max ? value : new BadCell(`is not a whole number from ${min} to ${max}`);
    },
    write: String,
  };
}

function notTooLarge<T extends number>(value: T | BadCell): T | BadCell {
  return typeof value === 'number' && value > LARGEST ? new BadCell('is too large') : value;
}
