import { applyDecorators, type Type as Class } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import { ArrayMaxSize, IsArray, IsObject, IsOptional, ValidateBy, ValidateNested } from 'class-validator';
import { canonicalId, isCalendarDate, parseMoney, parseUnits } from '#kernel';

/** Each decorator here reads, validates and documents one field of a body or query. */
export interface FieldOptions {
  optional?: boolean;
  description?: string;
  /** The field is a list of at most this many. */
  listOf?: number;
}

const UNREADABLE = Symbol('unreadable');

function shape({ optional, description, listOf }: FieldOptions, schema: object): PropertyDecorator[] {
  return [
    ApiProperty({ ...schema, description, required: !optional, isArray: !!listOf }),
    ...(optional ? [IsOptional()] : []),
    ...(listOf ? [IsArray(), ArrayMaxSize(listOf)] : []),
  ];
}

/** `read` gives the value that the service gets, or undefined when the field is not `expected`. */
export function Field(
  options: FieldOptions,
  schema: object,
  expected: string,
  read: (value: unknown) => unknown,
): PropertyDecorator {
  const readOne = (value: unknown) => read(value) ?? UNREADABLE;
  const validator = {
    validate: (value: unknown) => value !== undefined && value !== UNREADABLE,
    defaultMessage: () => `$property must be ${expected}`,
  };
  return applyDecorators(
    ...shape(options, schema),
    Transform(({ value }: { value: unknown }) => {
      if (value === undefined || value === null) return undefined;
      return options.listOf ? [value].flat().map(readOne) : readOne(value);
    }),
    ValidateBy({ name: 'field', validator }, { each: !!options.listOf }),
  );
}

function readText(value: unknown, maxLength: number): string | undefined {
  const text = typeof value === 'string' ? value.trim() : '';
  return text && text.length <= maxLength && !text.includes('\0') ? text : undefined;
}

export function TextField({
  maxLength = 200,
  ...options
}: FieldOptions & { maxLength?: number } = {}): PropertyDecorator {
  const expected = `text of 1 to ${maxLength} characters`;
  return Field(options, { type: String, maxLength }, expected, (value) => readText(value, maxLength));
}

/** A board, procedure, reason, claim number or the like. Case does not matter. */
export function CodeField(options: FieldOptions = {}): PropertyDecorator {
  return Field(options, { type: String }, 'a code of at most 48 characters', (value) =>
    readText(value, 48)?.toUpperCase(),
  );
}

/** A UPI or UCI. */
export function IdField(options: FieldOptions = {}): PropertyDecorator {
  return Field(options, { type: String }, 'an id, as a string', (value) => {
    const id = readText(value, 80);
    return id && canonicalId(id);
  });
}

export function DateField(options: FieldOptions = {}): PropertyDecorator {
  const read = (value: unknown) => (isCalendarDate(value) ? value : undefined);
  return Field(options, { type: String, format: 'date' }, 'a date as YYYY-MM-DD', read);
}

function readDecimal(parse: (text: string) => number | undefined): (value: unknown) => number | undefined {
  return (value) => (typeof value === 'string' || typeof value === 'number' ? parse(String(value)) : undefined);
}

/** A string in JSON, and cents in the DTO. */
export function MoneyField(options: FieldOptions = {}): PropertyDecorator {
  return Field(options, { type: String, example: '90.00' }, 'an amount such as "90.00"', readDecimal(parseMoney));
}

/** A string in JSON, and thousandths in the DTO. */
export function UnitsField(options: FieldOptions = {}): PropertyDecorator {
  return Field(options, { type: String, example: '1.5' }, 'a number of units such as "1.5"', readDecimal(parseUnits));
}

export function IntegerField({
  min = 0,
  max = 2 ** 31 - 1,
  ...options
}: FieldOptions & { min?: number; max?: number } = {}): PropertyDecorator {
  const read = readDecimal((text) => (/^\d+$/.test(text) && +text >= min && +text <= max ? +text : undefined));
  return Field(options, { type: 'integer', minimum: min, maximum: max }, `a whole number from ${min} to ${max}`, read);
}

export function FlagField(options: FieldOptions = { optional: true }): PropertyDecorator {
  const read = (value: unknown) => [true, false].find((flag) => value === flag || value === String(flag));
  return Field(options, { type: Boolean }, 'true or false', read);
}

export function ChoiceField(choices: readonly string[], options: FieldOptions = {}): PropertyDecorator {
  const read = (value: unknown) => choices.find((choice) => choice === value);
  return Field(options, { enum: [...choices] }, `one of ${choices.join(', ')}`, read);
}

export function NestedField(type: Class, options: FieldOptions = {}): PropertyDecorator {
  const each = { each: !!options.listOf };
  return applyDecorators(
    ...shape(options, { type }),
    IsObject(each),
    ValidateNested(each),
    Type(() => type),
  );
}

export class PageQuery {
  @TextField({ optional: true, maxLength: 1000, description: 'The `next` of the page before' }) cursor?: string;
  @IntegerField({ optional: true, min: 1, max: 1000, description: '100 by default' }) limit?: number;
}
