import { dateOf } from '#kernel';
import type { Findings } from '../findings';
import type { Header } from './header';

const NUMERIC_DATE = /^(\d\d?)[-/](\d\d?)[-/](?:\d{4}|\d\d)(?: \d\d?:.*)?$/;
const LEAP_YEAR = 2000;

/** Looks through a whole table for signs that its 01/07/2026 means July. */
export class DateOrder {
  private dayFirst: { row: number; column: string | null } | undefined;
  private readsEitherWay = false;
  /** Periods start on the first of a month, which day-first dates turn into early January. */
  private earlyJanuary: { row: number; column: string } | undefined;
  private isMonthFirst = false;

  constructor(private readonly header: Header) {}

  see(row: number, cells: readonly string[]): void {
    cells.forEach((cell, index) => {
      const parts = NUMERIC_DATE.exec(cell);
      if (!parts) return;
      const [first, second] = [Number(parts[1]), Number(parts[2])];
      const column = this.header.columns[index];
      this.isMonthFirst ||= second > 12;
      if (first === second || !dateOf(LEAP_YEAR, second, first)) return;
      if (first === 1 && column?.key === 'from') this.earlyJanuary ??= { row, column: column.name };
      if (column) this.readsEitherWay ||= first <= 12;
      else if (first > 12)
        this.dayFirst ??= { row, column: this.header.names[index]?.replace(/\p{C}/gu, ' ').slice(0, 60) || null };
    });
  }

  check(findings: Findings): void {
    if (this.earlyJanuary && !this.isMonthFirst) {
      const doubt = 'It was read as a day in January. If the first of a month is meant, write it like 2026-07-01.';
      findings.warn(this.earlyJanuary.row, this.earlyJanuary.column, doubt);
    }
    if (!this.dayFirst || !this.readsEitherWay) return;
    const message = 'It is day-first, so the other dates may be too. Dates are month first, as in 7/25/2026.';
    findings.problem(this.dayFirst.row, this.dayFirst.column, message);
  }
}
