import { applyDecorators } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { IsArray, IsBoolean, IsInt, IsOptional, IsString } from 'class-validator';

/**
 * Fields of a reference record. Only their JSON type is checked here: their content is read as a cell of the
 * imported file is. Unlike other fields they keep a null, which clears a value.
 */
type Options = ApiPropertyOptions & { optional?: boolean };

function cellField({ optional = false, ...schema }: Options, ...checks: PropertyDecorator[]): PropertyDecorator {
  const documented = ApiProperty({ ...schema, required: !optional, nullable: optional } as ApiPropertyOptions);
  return applyDecorators(documented, ...(optional ? [IsOptional()] : []), ...checks);
}

export const OPTIONAL = { optional: true };

export const Text = (options: { optional?: boolean; description?: string } = {}): PropertyDecorator =>
  cellField({ ...options, type: String }, IsString());

export const Day = (options = {}): PropertyDecorator =>
  cellField({ ...options, type: String, format: 'date' }, IsString());

export const Decimal = (example: string, options = {}): PropertyDecorator =>
  cellField({ ...options, type: String, example }, IsString());

export const Choice = (choices: string[], options = {}): PropertyDecorator =>
  cellField({ ...options, type: String, enum: choices }, IsString());

export const Codes = (options = {}): PropertyDecorator =>
  cellField({ ...options, type: [String] }, IsArray(), IsString({ each: true }));

export const Whole = (): PropertyDecorator => cellField({ optional: true, type: 'integer' }, IsInt());

export const YesNo = (): PropertyDecorator => cellField({ optional: true, type: Boolean }, IsBoolean());
