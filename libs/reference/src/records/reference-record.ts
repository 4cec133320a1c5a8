import { Columns, columnsOf, type EntityClass } from '#database';
import type { ReportProblem, Table, ValueKind } from '#tabular';
import { valueOf } from '../compare';
import { withSecretsMasked } from '../secrets';
import { DatedColumns } from './dated-columns';
import { checksOf } from './record-checks';
import { fieldsDeclaredBy, type RecordColumn } from './record-field';
import type { RecordRow, RecordView, WithBlanks } from './record-types';

const SHOWN_AS_TEXT: readonly (ValueKind | undefined)[] = ['money', 'units', 'percent'];

/** All that follows from the class that declares a reference record. As a `Table`, it reads and writes the record's file. */
export class ReferenceRecord<Row> implements Table<Row> {
  private readonly checks: (row: unknown, problem: ReportProblem) => void;
  private readonly amounts: RecordColumn[];
  private readonly separating: RecordColumn[];

  constructor(
    readonly name: string,
    readonly declaredBy: EntityClass<object>,
    readonly columns: readonly RecordColumn[],
    /** The same columns in SQL. */
    readonly stored: Columns<Row>,
  ) {
    this.checks = checksOf(declaredBy);
    this.amounts = columns.filter(({ type }) => SHOWN_AS_TEXT.includes(type.kind));
    this.separating = columns.filter(({ chooser, separates }) => chooser ?? separates);
  }

  check(row: Row, problem: ReportProblem): void {
    this.checks(row, problem);
  }

  /** Amounts as text, and secrets masked. Whatever else the row holds is passed on. */
  readonly view = <Shown extends Row>(row: Shown): RecordView<Shown> => {
    const view = withSecretsMasked(this, row) as Record<string, unknown>;
    for (const { key, type } of this.amounts) if (view[key] !== null) view[key] = type.write(view[key]);
    return view as RecordView<Shown>;
  };

  /** Equal for dated rows that cannot both be in force on one day. The order of a list does not count. */
  rivalKey(row: Row): string {
    const values = this.separating.map((column) => valueOf(row, column));
    return values.map((value) => (Array.isArray(value) ? value.toSorted() : value)).join('\t');
  }
}

interface RecordOptions<Blank> {
  /** Where that is not the name of the file. */
  table?: string;
  /** Columns that a file may leave empty, for the import to fill in. */
  blanks?: readonly Blank[];
}

/** `name` is the file's. */
export function defineRecord<Declared extends object, Blank extends keyof Declared = never>(
  name: string,
  declaredBy: EntityClass<Declared>,
  { table = name, blanks = [] }: RecordOptions<Blank> = {},
): ReferenceRecord<WithBlanks<RecordRow<Declared>, Blank>> {
  const columns = fieldsDeclaredBy(declaredBy).map((column) =>
    blanks.includes(column.key as Blank) ? { ...column, required: false, fallback: null } : column,
  );
  const all = columnsOf(declaredBy, table).list;
  const dated = columnsOf(DatedColumns, table).names;
  const own = all.filter(({ name }) => !dated.includes(name));
  const stray = own.find(({ property }) => !columns.some(({ key }) => key === property));
  if (stray) throw new Error(`${declaredBy.name}.${stray.property} needs @RecordField or @ChooserField, not @Column`);
  return new ReferenceRecord(name, declaredBy, columns, new Columns(table, own));
}
