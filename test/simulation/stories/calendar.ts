import { addDays, daysOf } from '../figures';

const FIRST_DAY = '2026-05-18';
/** Two turns fall on one day, so that the time of day matters too. */
const DAYS_OF_WEEK = [0, 2, 2, 3];
const WEEKS = 12;

/** A story takes at most one step in a turn. The close is the turn after the last. */
export const CLOSE = WEEKS * DAYS_OF_WEEK.length;
/** Long enough for a provider's 30 days to run out. */
export const A_MONTH = 5 * DAYS_OF_WEEK.length;
/** Few, so that visits and wrong dates collide. */
export const SERVICE_DAYS = [-14, -13, -12, -11].map((days) => addDays(FIRST_DAY, days));
/** Those of stories with policies. A month begins on the second, and a week on the last. */
export const POLICY_DAYS = daysOf('2026-04-30', '2026-05-03');
/** Stays fall in these days. They hold a change of contract, the start of a benefit year, and the days of visits. */
export const STAY_DAYS = daysOf('2026-04-25', '2026-05-08');
export const NEW_CONTRACT = '2026-04-29';
export const NEW_YEAR = '2026-05-02';
/** The close waits until the state's 90 days have run out. */
const WEEKS_TO_CLOSE = WEEKS + 13;

export const endsWeek = (turn) => (turn + 1) % DAYS_OF_WEEK.length === 0;
export const nextWeek = (turn) => turn + DAYS_OF_WEEK.length - (turn % DAYS_OF_WEEK.length);

/** When a file is made. The close takes many rounds, a minute apart. */
export function momentOf(turn, round = 0) {
  const [week, slot] = [Math.floor(turn / DAYS_OF_WEEK.length), turn % DAYS_OF_WEEK.length];
  const date = addDays(FIRST_DAY, 7 * (turn < CLOSE ? week : WEEKS_TO_CLOSE) + DAYS_OF_WEEK[slot]);
  const time = String(100 * (8 + slot + Math.floor(round / 60)) + (round % 60)).padStart(4, '0');
  return { turn, date, time, order: `${date} ${time}` };
}
