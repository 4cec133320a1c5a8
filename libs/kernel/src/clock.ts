import type { CalendarDate } from './calendar';

/** The business date: received date, post date and every deadline. */
export class Clock {
  constructor(private asOf?: CalendarDate) {}

  today(): CalendarDate {
    if (this.asOf) return this.asOf;
    const now = new Date();
    return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  }

  moveTo(date: CalendarDate): void {
    this.asOf = date;
  }
}
