import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions, OmitType, PartialType } from '@nestjs/swagger';
import { IsArray, IsBoolean, IsInt, IsOptional, IsString } from 'class-validator';
import { isSecret, type RecordColumn, type ReferenceRecord } from '#reference';
import type { FieldValue, ValueKind } from '#tabular';

type RecordBody<Row> = { [Key in keyof Row]?: FieldValue };

const TEXT = { schema: { type: String }, checks: [IsString()] };

const JSON_TYPES: Record<ValueKind, { schema: ApiPropertyOptions; checks: PropertyDecorator[] }> = {
  text: TEXT,
  money: TEXT,
  units: TEXT,
  percent: TEXT,
  date: { ...TEXT, schema: { type: String, format: 'date' } },
  integer: { schema: { type: 'integer' }, checks: [IsInt()] },
  flag: { schema: { type: Boolean }, checks: [IsBoolean()] },
  list: { schema: { type: [String] }, checks: [IsArray(), IsString({ each: true })] },
};

const MASKED = 'Masked in replies. Sent back masked, it is left as it is';

/**
 * The request body of a reference record. Only the JSON type of a field is checked here: its content is read and
 * checked as a row of the imported file is. Unlike other fields these keep a null, which clears a value.
 */
export function recordBody<Row>(record: ReferenceRecord<Row>): Type<RecordBody<Row>> {
  class Body {}
  for (const column of record.columns) bodyField(column)(Body.prototype, column.key);
  return Body;
}

/** Any of the fields of an undated record, but for the one that names it. */
export function editBody<Row>(record: ReferenceRecord<Row>): Type<object> {
  const naming = record.columns.filter((column) => column.primary).map((column) => column.key as keyof Row);
  return PartialType(OmitType(recordBody(record), naming));
}

function bodyField({ type, required, example, description }: RecordColumn): PropertyDecorator {
  const { schema, checks } = JSON_TYPES[type.kind ?? 'text'];
  const documented = ApiProperty({
    description: description ?? (isSecret(type) ? MASKED : undefined),
    ...schema,
    ...(type.choices && { enum: [...type.choices] }),
    example,
    required,
    nullable: !required,
  } as ApiPropertyOptions);
  return applyDecorators(documented, ...(required ? [] : [IsOptional()]), ...checks);
}
