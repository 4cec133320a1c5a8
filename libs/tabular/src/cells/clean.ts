import { UNREADABLE } from '#bytes';
import { BadCell } from './cell-type';

/** Text that a spreadsheet would run as a formula, with any apostrophes that already guard it. */
export const FORMULA_START = /^'*\s*[=+\-@]/;

const NEEDS_TIDYING = /[^!-~ ]|^ | $| {2}/;
// eslint-disable-next-line no-control-regex -- terminal colour codes, left by a copy from a console
const COLOUR_CODES = /\x1b\[[\d;]*m/g;
const SPREADSHEET_ERROR = /^(#(N\/A|NAME\?|(NULL|DIV\/0|VALUE|REF|NUM|SPILL|CALC|ERROR)!)|#{3,})$/;

/** One line of composed text with single spaces, without the marks that keep a spreadsheet from changing it. */
export function cleanCell(raw: string): string {
  const text = NEEDS_TIDYING.test(raw) ? tidy(raw) : raw;
  if (text.startsWith("'") && FORMULA_START.test(text)) return text.slice(1).trim();
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1).trim() : text;
}

function tidy(text: string): string {
  return text
    .replace(COLOUR_CODES, '')
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]/g, '')
    .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/\p{Cs}/gu, UNREADABLE)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .normalize('NFC')
    .trim();
}

/** A cell whose value was lost before it reached us, whatever its column. */
export function spoiledCell(text: string): BadCell | undefined {
  if (text.startsWith('#') && SPREADSHEET_ERROR.test(text)) {
    return new BadCell('is a spreadsheet error, or a formula that was never calculated');
  }
  if (!text.includes(UNREADABLE)) return undefined;
  return new BadCell('has characters in an unknown encoding. Save the file as CSV UTF-8');
}
