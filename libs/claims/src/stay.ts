import { addDays, type CalendarDate, type Cents, daysBetween, minus, ONE_UNIT, prorate, sum } from '#kernel';
import { isInpatient, isRoomAndBoard } from '#x12';
import { type Claim, revised } from './claim';
import { familyOf } from './claim-number';
import { type DatedService, type ServiceDay, serviceDays } from './deciding/service-days';
import { composed, lastSent, ownService, versionsSent } from './line';
import { ADDED_VALUES, type AddedValues, type SentLine, type StoredLine, type WholeStay } from './service-values';

// A stay whose days differ is cut into parts. Each is a claim that keeps its own piece of what the provider sent, so it
// is corrected like any line. The piece remembers the whole, which is what the provider goes on to replace or void.

/** Days of a line by their places, from 0. `to` is the first that is left out. */
export interface DayRange {
  from: number;
  to: number;
}

/** Null for a claim that is a whole line. */
export function wholeStayOf({ origin }: Claim): WholeStay | null {
  return origin.sentValues?.at(-1)?.wholeStay ?? null;
}

/** What the parts of one line share, and no other line has. */
export function lineIdOf(claim: Claim): string {
  return wholeStayOf(claim)?.id ?? familyOf(claim.claimNumber);
}

/** The version as the provider knows it. */
export function uncut(sent: SentLine): SentLine {
  if (!sent.wholeStay) return sent;
  const { serviceDate, serviceEnd, units, billed, otherPaid } = sent.wholeStay;
  return { ...sent, serviceDate, serviceEnd, units, billed, otherPaid, wholeStay: null };
}

/** The first and last date of the claim's whole line, wherever staff have moved it. */
export function datesOfLine(claim: Claim): { first: CalendarDate; last: CalendarDate } {
  const { serviceDate, serviceEnd } = claim.service;
  const whole = wholeStayOf(claim);
  if (!whole) return { first: serviceDate, last: serviceEnd ?? serviceDate };
  const moved = daysBetween(lastSent(claim).serviceDate, serviceDate);
  return { first: addDays(whole.serviceDate, moved), last: addDays(whole.serviceEnd ?? whole.serviceDate, moved) };
}

export function dayOfDischarge(claim: Claim): CalendarDate | null {
  return claim.origin.discharged ? datesOfLine(claim).last : null;
}

/** The days billed, but for the day of discharge. */
export function daysInCare(claim: Claim): ServiceDay[] {
  const [days, discharge] = [serviceDays(claim.service), dayOfDischarge(claim)];
  return discharge === null ? days : days.filter(({ date }) => date !== discharge);
}

/** It bills for the client's bed, a unit a day at most. */
export function isBed(claim: Claim): boolean {
  const { origin, service } = claim;
  if (origin.billType === null || !isInpatient(origin.billType)) return false;
  const { first, last } = datesOfLine(claim);
  const daily =
    service.units <= (daysBetween(service.serviceDate, service.serviceEnd ?? service.serviceDate) + 1) * ONE_UNIT;
  return daily && (first !== last || isRoomAndBoard(origin.revenueCode));
}

/** Each share is a difference of running totals, so the parts add up however the line is cut. */
function shareOf<Amount extends number>(amount: Amount, line: DatedService, { from, to }: DayRange): Amount {
  const days = serviceDays(line);
  const upTo = (day: number) => prorate(amount, sum(days.slice(0, day).map(({ units }) => units)), line.units);
  return line.units === 0 ? (0 as Amount) : minus(upTo(to), upTo(from));
}

/** The share of an amount for a whole stay that falls on the days of this version. */
export function shareOfStay<Amount extends number>(amount: Amount, sent: StoredLine | undefined): Amount {
  if (!sent?.wholeStay || !sent.serviceDate) return amount;
  const { wholeStay, serviceDate, serviceEnd } = sent;
  const placeOf = (date: CalendarDate) => daysBetween(wholeStay.serviceDate, date);
  return shareOf(amount, wholeStay, { from: placeOf(serviceDate), to: placeOf(serviceEnd ?? serviceDate) + 1 });
}

/** The same for a case rate, none of which falls on the day of discharge. */
export function shareOfCase(rate: Cents, claim: Claim): Cents {
  const whole = wholeStayOf(claim);
  if (!whole) return rate;
  const inCare = serviceDays(whole).filter(({ date }) => !claim.origin.discharged || date !== whole.serviceEnd);
  const line = { ...whole, serviceEnd: inCare.at(-1)?.date ?? null, units: sum(inCare.map(({ units }) => units)) };
  return shareOfStay(rate, { ...lastSent(claim), wholeStay: line });
}

function valuesOn(line: DatedService & AddedValues, range: DayRange): AddedValues {
  return {
    units: shareOf(line.units, line, range),
    billed: shareOf(line.billed, line, range),
    otherPaid: shareOf(line.otherPaid, line, range),
  };
}

/** The piece of a version that falls on those of its days. The last piece keeps the version's end. */
function pieceOf(sent: SentLine, range: DayRange, id: string): SentLine {
  const { serviceDate, serviceEnd, units, billed, otherPaid } = uncut(sent);
  const wholeStay = { id, serviceDate, serviceEnd, units, billed, otherPaid };
  const before = daysBetween(serviceDate, sent.serviceDate);
  const length = daysBetween(sent.serviceDate, sent.serviceEnd ?? sent.serviceDate) + 1;
  const [from, to] = [before + range.from, before + Math.min(range.to, length)];
  const dates = {
    serviceDate: addDays(serviceDate, from),
    serviceEnd: to - from > 1 ? addDays(serviceDate, to - 1) : null,
  };
  return { ...sent, ...dates, ...valuesOn(wholeStay, { from, to }), wholeStay };
}

/** The claim for those of its days alone, with its share of what the provider sent and of what staff set. */
export function partOf(claim: Claim, range: DayRange, id = lineIdOf(claim)): Claim {
  const versions = versionsSent(claim);
  const sent = pieceOf(lastSent(claim), range, id);
  const own = ownService(claim);
  const staffValues = { ...claim.staff.staffValues };
  const overruledValues = claim.staff.overruledValues && { ...claim.staff.overruledValues };
  const setByStaff = ADDED_VALUES.some((name) => name in staffValues);
  const [staffs, overruled] = [valuesOn(own, range), valuesOn({ ...own, ...overruledValues }, range)];
  for (const name of ADDED_VALUES) {
    if (setByStaff && staffs[name] !== sent[name]) Object.assign(staffValues, { [name]: staffs[name] });
    else delete staffValues[name];
    if (overruledValues && (name in overruledValues || 'units' in overruledValues))
      Object.assign(overruledValues, { [name]: overruled[name] });
  }
  if (staffValues.serviceDate) staffValues.serviceDate = addDays(staffValues.serviceDate, range.from);
  const staff = { staffValues: Object.keys(staffValues).length > 0 ? staffValues : null, overruledValues };
  const part = composed(revised(claim, { origin: { sentValues: [...versions.slice(0, -1), sent] }, staff }));
  // Staff released the same values.
  return revised(part, { service: { carriedOver: null }, staff: { releasedHolds: claim.staff.releasedHolds } });
}

/** A further part of a stay, with a number of its own. */
export function numberedPart(part: Claim, claimNumber: string, cutFrom: string): Claim {
  return { ...revised(part, { origin: { cutFrom } }), claimNumber };
}
