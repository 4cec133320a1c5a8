import { ONE_UNIT, prorate, type Units } from '#kernel';

/** Minutes, in thousandths, become tenths of a 60-minute service and whole units of any other, rounded half up. */
export function unitsOfMinutes(minutes: number, unitMinutes: number): Units {
  const step = unitMinutes === 60 ? prorate(ONE_UNIT, 1, 10) : ONE_UNIT;
  return prorate(step, prorate(minutes, 1, unitMinutes * step), 1);
}
