import type { Column } from '../ui/data-table';
import type { Field } from '../ui/fields';

type Unnamed = Omit<Field<unknown>, 'name'>;

/** A form's fields, in the order given. It does not compile until it has one for each field of the body. */
export function everyField<Body>(
  fields: Record<keyof Body, Unnamed | false>,
): (Unnamed & { name: keyof Body & string })[] {
  const entries = Object.entries<Unnamed | false>(fields);
  return entries.flatMap(([name, field]) => (field ? [{ ...field, name: name as keyof Body & string }] : []));
}

/** What `datedColumns` shows, and the id. */
type DatedKey = 'id' | 'from' | 'to' | 'recordedAt' | 'recordedBy' | 'supersededAt' | 'supersededBy';

/**
 * A table's columns, in the order given. It does not compile until each field of the row has a column, or is
 * `false` because another column or the record's form shows it.
 */
export function everyColumn<Row>(columns: Record<Exclude<keyof Row, DatedKey>, Column<Row> | false>): Column<Row>[] {
  return Object.values<Column<Row> | false>(columns).filter((column) => column !== false);
}
