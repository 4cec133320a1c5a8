/** A list of strings is a `text[]`. JSON goes in as a string. */
export type CopyValue = string | number | boolean | null | undefined | readonly string[];

const SPECIAL = /[\\\t\n\r\0]/;
const EVERY_SPECIAL = new RegExp(SPECIAL, 'g');
// PostgreSQL cannot store NUL in text.
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r', '\0': '' };

function escape(text: string): string {
  return SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (character) => ESCAPES[character] ?? '') : text;
}

function quote(item: string): string {
  return /["\\]/.test(item) ? `"${item.replace(/["\\]/g, '\\$&')}"` : `"${item}"`;
}

function cell(value: CopyValue): string {
  if (typeof value === 'string') return escape(value);
  if (typeof value === 'number') return String(value);
  if (typeof value === 'boolean') return value ? 't' : 'f';
  if (value === null || value === undefined) return '\\N';
  return value.length === 0 ? '{}' : escape(`{${value.map(quote).join(',')}}`);
}

/** The rows in the text format of `COPY`. */
export function copyText(rows: readonly (readonly CopyValue[])[]): string {
  // Neighboring rows agree in most columns, so each column remembers its last value and that value's text.
  const values: CopyValue[] = rows[0]?.map(() => null) ?? [];
  const cells = values.map(cell);
  const lines = rows.map((row) => {
    if (row.length !== cells.length) throw new Error('The rows of a COPY differ in length');
    for (let column = 0; column < row.length; column++) {
      if (row[column] !== values[column]) cells[column] = cell((values[column] = row[column]));
    }
    return cells.join('\t');
  });
  return `${lines.join('\n')}\n`;
}
