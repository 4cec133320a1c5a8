import { dateOf } from '#kernel';
import type { Findings } from '../findings';
import type { Header } from './header';

const NUMERIC_DATE = /^(\d\d?)[-/](\d\d?)[-/](?:\d{4}|\d\d)(?: \d\d?:.*)?$/;
const LEAP_YEAR = 2000;

/** A day-first date in a column that is not read shows that 01/07/2026, in one that is, may mean July. */
export class DateOrder {
  private dayFirst: { row: number; column: string | null } | undefined;
  private readsEitherWay = false;

  constructor(private readonly header: Header) {}

  see(row: number, cells: readonly string[]): void {
    cells.forEach((cell, index) => {
      const parts = NUMERIC_DATE.exec(cell);
      if (!parts) return;
      const [first, second] = [Number(parts[1]), Number(parts[2])];
      if (first === second || !dateOf(LEAP_YEAR, second, first)) return;
      if (this.header.columns[index]) this.readsEitherWay ||= first <= 12;
      else if (first > 12)
        this.dayFirst ??= { row, column: this.header.names[index]?.replace(/\p{C}/gu, ' ').slice(0, 60) || null };
    });
  }

  check(findings: Findings): void {
    if (!this.dayFirst || !this.readsEitherWay) return;
    const message = 'It is day-first, so the other dates may be too. Dates are month first, as in 7/25/2026.';
    findings.problem(this.dayFirst.row, this.dayFirst.column, message);
  }
}
