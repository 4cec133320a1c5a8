import { groupBy } from '#kernel';
import { BOARDS, type Member, npiOf, PROVIDERS } from '../state/population';
import { Random } from '../state/random';

// The figures that the boards' files and the generator's arithmetic both go by. Money is in cents.

/** The state's schedule. Each rate is whole dimes, so a board's share of it needs no rounding. */
export const SCHEDULE = {
  counseling: { office: 2250, home: 2450, psychologist: 2600, group: 990, remoteGroup: 900 },
  support: { first: 2130, later: 1070, group: 980 },
  H0031: 13000,
  S0201: 11680,
  H0010: 25600,
  '90785': 1380,
};
export const COUNSELING_RAISE = 50;
export const FULL_RATE_SUPPORT_UNITS = 4;
export const BOARD_PERCENT = 90;
/** What each board's main contract pays in place of the schedule. */
export const OWN_RATES: Record<string, number> = { H0031: 12500, S0201: 11000 };

export const UNIT_MINUTES: Record<string, number> = { H0004: 15, H0036: 15, H0031: 60 };
export const THERAPY = ['H0004', 'H0031'];
export const WEEKLY_THERAPY_MINUTES = 420;
export const WEEKLY_PROGRAM_DAYS = 2;
export const MONTHLY_ASSESSMENT_CENTS = 50_000;
export const MONTHLY_COUNSELING_UNITS = 45;
export const YEARLY_ADMISSIONS = 1;

export const LEVELS = ['PSY', 'LISW', 'LISW', 'LPC', 'LPC', 'LPC', 'QMHS', 'QMHS'];
export const practitionerNpi = (provider: number, at: number): string =>
  npiOf(PROVIDERS + provider * LEVELS.length + at);

export const tellsPractitionersApart = (provider: number): boolean => (provider % BOARDS) % 2 === 0;
export const hasProgram = (provider: number): boolean => provider % 10 < 3;
export const hasCeiling = (provider: number): boolean => provider % 10 < 7;
export const runsOut = (provider: number): boolean => provider % 10 === 6;

export const HOUSEHOLDS = 6;

export function bandsOf(household: number) {
  const poverty = 1_000_000 + 550_000 * household;
  return [
    { upTo: poverty, percent: 0, cap: Infinity },
    { upTo: poverty * 1.5, percent: 10, cap: 5000 },
    { upTo: poverty * 2, percent: 25, cap: 15_000 },
    { upTo: poverty * 4, percent: 50, cap: Infinity },
  ];
}

/** Most clients without Medicaid or a fee of their own are placed on the scale. */
export function meansOf({ uci, plan, slidingFeePercent }: Member): { household: number; income: number } | undefined {
  const random = new Random(Number(uci));
  if (plan === 'MCD' || slidingFeePercent > 0 || random.chance(10)) return undefined;
  return { household: 1 + random.below(HOUSEHOLDS), income: 100 * (5000 + random.below(50_000)) };
}

/** By provider, the allocations of its main contract. Every grant is spent, and where `runsOut`, the levy too. */
export function allocationsOf(members: Member[]): Map<number, { grant: number; levy: number }> {
  const funded = members.filter(({ plan, provider }) => plan !== 'MCD' && hasCeiling(provider));
  return new Map(
    [...groupBy(funded, ({ provider }) => provider)].map(([provider, { length }]) => [
      provider,
      { grant: 20_000 * length, levy: (runsOut(provider) ? 60_000 : 500_000) * length },
    ]),
  );
}

export const ADVANCE = 100_000;

/** The providers whose main contract was paid ahead the week before. */
export const advancedAmong = (members: Member[]): number[] => [...allocationsOf(members).keys()].slice(0, 3);
