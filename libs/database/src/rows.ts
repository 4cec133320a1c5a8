import { type ClientBase, type CustomTypesConfig, types } from 'pg';

function exactNumber(text: string): number {
  const value = Number(text);
  if (!Number.isSafeInteger(value)) throw new Error('A number from the database is not an exact integer');
  return value;
}

const DATE_ARRAY = 1182;
const INT8_ARRAY = 1016;
const listed = (text: string): string[] => (text === '{}' ? [] : text.slice(1, -1).split(','));

// `numeric` is here because that is the type of sum(bigint). Nothing is stored as a fraction.
const PARSERS = new Map<number, (text: string) => unknown>([
  [types.builtins.DATE, (text) => text],
  [DATE_ARRAY, listed],
  [types.builtins.INT8, exactNumber],
  [INT8_ARRAY, (text) => listed(text).map(exactNumber)],
  [types.builtins.NUMERIC, exactNumber],
]);

/** Left to itself, pg passes a date through the local time zone and gives a `bigint` as text. */
export const TYPE_PARSERS: CustomTypesConfig = {
  getTypeParser: (oid: number) => PARSERS.get(oid) ?? (types.getTypeParser(oid) as unknown),
};

export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function snakeCase(name: string): string {
  return name.replace(/(?<=.)[A-Z]/g, (letter) => `_${letter}`).toLowerCase();
}

export async function selectRows<Row>(client: ClientBase, text: string, values: readonly unknown[]): Promise<Row[]> {
  const result = await client.query<unknown[]>({ text, values: [...values], rowMode: 'array' });
  const names = result.fields.map((field) => camelCase(field.name));
  // Copies of one template share a shape, which keeps wide rows out of V8's slow dictionary mode.
  const template = { ...Object.fromEntries<unknown>(names.map((name) => [name, null])) };
  return result.rows.map((cells) => {
    const row = { ...template };
    names.forEach((name, index) => (row[name] = cells[index]));
    return row as Row;
  });
}
