/** Walks batches of sorted rows, so that several streams can be read side by side. */
export class RowCursor<Row> {
  private rows: Row[] = [];
  private at = 0;

  constructor(private readonly batches: AsyncIterator<Row[]>) {}

  /** The next rows for as long as they fit. */
  async *runOf(fits: (row: Row) => boolean): AsyncGenerator<Row[]> {
    for (;;) {
      if (this.at === this.rows.length) {
        const next = await this.batches.next();
        if (next.done) return;
        this.rows = next.value;
        this.at = 0;
      }
      const start = this.at;
      while (this.at < this.rows.length && fits(this.rows[this.at] as Row)) this.at += 1;
      if (this.at === start) return;
      yield this.rows.slice(start, this.at);
    }
  }
}
