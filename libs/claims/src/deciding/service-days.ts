import { addDays, type CalendarDate, daysBetween, least, minus, ONE_UNIT, plus, shareOut, type Units } from '#kernel';
import type { PaidDay } from '../entities/claim-parts';

export interface DatedService {
  serviceDate: CalendarDate;
  serviceEnd: CalendarDate | null;
  units: Units;
}

export interface ServiceDay {
  date: CalendarDate;
  units: Units;
}

/** A stay billed for fewer days than its dates span is billed from its start: the day of discharge is not counted. */
function daysBilled({ serviceDate, serviceEnd, units }: DatedService): number {
  if (serviceEnd === null) return 1;
  return Math.min(daysBetween(serviceDate, serviceEnd) + 1, Math.ceil(units / ONE_UNIT) || 1);
}

export function lastDayBilled(service: DatedService): CalendarDate {
  return service.serviceEnd === null ? service.serviceDate : addDays(service.serviceDate, daysBilled(service) - 1);
}

/** The units by the day. Anything but a stay is one day. */
export function serviceDays(service: DatedService): ServiceDay[] {
  if (service.serviceEnd === null) return [{ date: service.serviceDate, units: service.units }];
  const evenly = Array<number>(daysBilled(service)).fill(1);
  return shareOut(service.units, evenly).map((units, day) => ({ date: addDays(service.serviceDate, day), units }));
}

export interface PaidService extends DatedService {
  coveredUnits: Units;
  paidDays: PaidDay[] | null;
  authorizationNumber: string | null;
}

/** The days that a claim pays for. */
export function daysPaid(claim: PaidService): PaidDay[] {
  if (claim.paidDays) return claim.paidDays;
  const paid: PaidDay[] = [];
  let left = claim.coveredUnits;
  for (const { date, units } of serviceDays(claim)) {
    if (left <= 0) break;
    paid.push({ date, units: least(units, left), authorization: claim.authorizationNumber });
    left = minus(left, units);
  }
  return paid;
}

/** The same days as runs of consecutive ones. */
export function runsPaid(claim: PaidService): { from: CalendarDate; to: CalendarDate; units: Units }[] {
  const runs: ReturnType<typeof runsPaid> = [];
  for (const { date, units } of daysPaid(claim)) {
    const run = runs.at(-1);
    if (run && daysBetween(run.to, date) <= 1) Object.assign(run, { to: date, units: plus(run.units, units) });
    else runs.push({ from: date, to: date, units });
  }
  return runs;
}

/** The last of `daysPaid`, for a query on claims or their reversals. */
export function lastDayPaidSql(row: string): string {
  return `coalesce((${row}.paid_days -> -1 ->> 'date')::date, least(coalesce(${row}.service_end, ${row}.service_date),
    ${row}.coverage_ended, ${row}.service_date + ceil(abs(${row}.covered_units) / 1000.0)::integer - 1))`;
}
