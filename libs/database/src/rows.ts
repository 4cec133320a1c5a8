import { type CustomTypesConfig, type FieldDef, types } from 'pg';
import { getOrAdd } from '#kernel';
import { compiled } from './compiled';

function exactNumber(text: string): number {
  const value = Number(text);
  if (!Number.isSafeInteger(value)) throw new Error('A number from the database is not an exact integer');
  return value;
}

const TEXT = 25;
const DATE_ARRAY = 1182;
const INT8_ARRAY = 1016;
const TEXT_ARRAY = 1009;
const listed = (text: string): string[] => (text === '{}' ? [] : text.slice(1, -1).split(','));

const anyTextList = types.getTypeParser(TEXT_ARRAY as number) as (text: string) => unknown;
/** Most lists are a few plain codes, which need no parser. */
const textList = (text: string): unknown =>
  /^\{[^"{]*\}$/.test(text) && !text.includes('NULL') ? listed(text) : anyTextList(text);

// `numeric` is here because that is the type of sum(bigint). Nothing is stored as a fraction.
const PARSERS = new Map<number, (text: string) => unknown>([
  [types.builtins.DATE, (text) => text],
  [DATE_ARRAY, listed],
  [TEXT_ARRAY, textList],
  [types.builtins.INT8, exactNumber],
  [INT8_ARRAY, (text) => listed(text).map(exactNumber)],
  [types.builtins.NUMERIC, exactNumber],
]);

const parserOf = (oid: number) => PARSERS.get(oid) ?? (types.getTypeParser(oid) as unknown);

/** Left to itself, pg passes a date through the local time zone and gives a `bigint` as text. */
export const TYPE_PARSERS: CustomTypesConfig = { getTypeParser: parserOf };

export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function snakeCase(name: string): string {
  return name.replace(/(?<=.)[A-Z]/g, (letter) => `_${letter}`).toLowerCase();
}

/** A row as the server sends it. */
export type Cells = (string | null)[];

type Builder = (cells: Cells) => unknown;

const builders = new Map<string, Builder>();

/** Gives camelCase rows of the server's text. */
export function builderOf(fields: FieldDef[]): Builder {
  return getOrAdd(builders, fields.map(({ name, dataTypeID }) => `${name} ${dataTypeID}`).join(), () => {
    const properties = fields.map(({ name, dataTypeID }, at) => {
      const value =
        dataTypeID === TEXT ? `cells[${at}]` : `cells[${at}] === null ? null : parsers[${at}](cells[${at}])`;
      return `${JSON.stringify(camelCase(name))}: ${value}`;
    });
    const make = compiled<(parsers: unknown[]) => Builder>(`(parsers) => (cells) => ({ ${properties.join(', ')} })`);
    return make(fields.map(({ dataTypeID }) => parserOf(dataTypeID)));
  });
}
