export type TextColumn<Row> = [
  heading: string,
  cell: (row: Row) => string | number | null | undefined,
  align?: 'right',
];

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Lays rows out in columns, batch by batch. The headings come with the first batch. */
export class TextTable<Row> {
  private widths: number[] | undefined;

  constructor(private readonly columns: TextColumn<Row>[]) {}

  lines(rows: readonly Row[]): string[] {
    const grid = rows.map((row) => this.columns.map(([, cell]) => printable(String(cell(row) ?? ''))));
    if (!this.widths) grid.unshift(this.columns.map(([heading]) => heading));
    const widths = this.columns.map((_, index) =>
      grid.reduce((widest, cells) => Math.max(widest, cells[index]?.length ?? 0), this.widths?.[index] ?? 0),
    );
    this.widths = widths;
    const pad = (text: string, index: number) =>
      this.columns[index]?.[2] ? text.padStart(widths[index] ?? 0) : text.padEnd(widths[index] ?? 0);
    return grid.map((cells) => cells.map(pad).join('  ').trimEnd());
  }
}

export function table<Row>(rows: readonly Row[], columns: TextColumn<Row>[]): string[] {
  return new TextTable(columns).lines(rows);
}
