import type { Cents } from '#kernel';
import type { FixedField, FixedFormat, FixedLayout } from '#tabular';

/** A field of an extract: its name, width and format, then its value or why it stays empty. */
export type FieldSpec<Row> =
  | readonly [name: string, width: number, format: 'money', value: ((row: Row) => Cents | null | undefined) | string]
  | readonly [
      name: string,
      width: number,
      format: Exclude<FixedFormat, 'money'>,
      value: NonNullable<FixedField<Row>['value']> | string,
    ];

export function fixedLayoutOf<Row>(fields: readonly FieldSpec<Row>[]): FixedLayout<Row> {
  return fields.map(([name, width, format, value]) => ({
    name,
    width,
    format,
    ...(typeof value !== 'string' && { value }),
  }));
}
