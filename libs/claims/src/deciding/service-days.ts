import { addDays, type CalendarDate, daysBetween, ONE_UNIT, shareOut, type Units } from '#kernel';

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
  return Math.min(daysBetween(serviceDate, serviceEnd) + 1, Math.ceil(units / ONE_UNIT));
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
