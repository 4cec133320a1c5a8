import type { Board, Funding, Limit } from '#contracts';
import { ageOn, benefitYear, type CalendarDate, least, leftOf, minus, sum, type Units } from '#kernel';
import type { Member } from '#membership';
import type { LIMIT_KINDS } from '#rules';
import type { Claim } from '../claim';
import type { PaidDay } from '../entities/claim-parts';
import { dayOfDischarge, daysInCare } from '../stay';
import { AuthorizationDraws, type AuthorizedDay } from './authorization-draws';
import type { Coverage } from './coverage';
import type { DecisionContext } from './decision-context';
import type { ServiceDay } from './service-days';

/** Whose units a limit is asked about. */
export interface BenefitQuery {
  member: Member;
  procedure: string;
  board: Board;
  funding: Funding;
}

type LimitFacts = Pick<DecisionContext, 'catalog' | 'usage'>;

/** The limits that leave units uncovered. */
export type UnitLimit = Exclude<(typeof LIMIT_KINDS)[number], 'clientOwes'>;

/** The units that each kind of limit has room for. */
export interface Room extends Record<UnitLimit, Units> {
  /** The first authorization that covers any of the days. */
  authorizationNumber: string | null;
  /** What is paid within all of these limits together, day by day. */
  within: (limits: readonly UnitLimit[]) => PaidDay[];
}

export const unitsOn = (days: readonly ServiceDay[]): Units => sum(days.map((day) => day.units));

export function measureRoom(
  claim: Claim,
  coverage: Coverage,
  query: BenefitQuery,
  context: LimitFacts & Pick<DecisionContext, 'grants'>,
): Room {
  const { origin, service } = claim;
  const discharge = dayOfDischarge(claim);
  const days = coverage.days
    .filter(({ date }) => date !== discharge)
    .map(({ date, units }) => {
      return { date, units, board: query.board.board, upi: service.upi, authorization: origin.sentAuthorization };
    });
  const limited = context.catalog.limitsOf(query.procedure).length > 0;
  const needsAuthorization = context.catalog.findProcedure(query.procedure, service.serviceDate)?.authorizationRequired;
  const authorizations = () => (needsAuthorization ? drawsFor(claim, context) : undefined);

  const within = (limits: readonly UnitLimit[]): PaidDay[] => {
    const draws = authorizations();
    const paid: PaidDay[] = [];
    for (const day of days) {
      const { date } = day;
      const units = limited ? roomOn(day, limits, paid, query, context) : day.units;
      const drawn = draws?.draw({ ...day, units }) ?? [];
      for (const { units, authorization } of drawn) paid.push({ date, units, authorization });
      const rest = minus(units, unitsOn(drawn));
      if (rest > 0 && !(draws && limits.includes('authorization')))
        paid.push({ date, units: rest, authorization: null });
    }
    return paid;
  };
  const covered = unitsOn(days);
  const draws = authorizations();
  return {
    discharge: discharge === null ? service.units : unitsOn(daysInCare(claim)),
    coverage: covered,
    authorization: draws ? unitsOn(within(['authorization'])) : covered,
    day: limited ? unitsOn(within(['day'])) : covered,
    year: limited ? unitsOn(within(['year'])) : covered,
    authorizationNumber: (draws && days.flatMap((day) => draws.covering(day))[0]?.authorizationNumber) ?? null,
    within,
  };
}

function drawsFor(
  { service }: Claim,
  { grants, usage }: Pick<DecisionContext, 'grants' | 'usage'>,
): AuthorizationDraws {
  const own = (grants.get(service.uci) ?? []).filter(({ procedure }) => procedure === service.procedure);
  return new AuthorizationDraws<AuthorizedDay>(own, [...usage.daysUsed(service.uci, service.procedure)]);
}

function reaches(limit: Limit, board: string, funding: Funding): boolean {
  return (limit.funding ?? funding) === funding && (limit.board ?? board) === board;
}

export function limitsOn(date: CalendarDate, query: BenefitQuery, { catalog }: LimitFacts): Limit[] {
  const { member, procedure, board, funding } = query;
  return catalog.limitsOn({ procedure, funding, board: board.board, age: ageOn(member.birthDate, date), date });
}

function samePeriod(limit: Limit, board: Board, a: CalendarDate, b: CalendarDate): boolean {
  return limit.period === 'day' ? a === b : benefitYear(a, board.yearStarts) === benefitYear(b, board.yearStarts);
}

export function unitsLeft(limit: Limit, date: CalendarDate, query: BenefitQuery, { usage }: LimitFacts): Units {
  const used = usage.unitsUsed(query.member.uci, query.procedure, (day) => {
    return reaches(limit, day.board, day.funding) && samePeriod(limit, query.board, day.date, date);
  });
  return leftOf(limit.units, used);
}

/** How many of a day's units the limits of those periods have room for, after the claim's earlier days. */
function roomOn(
  { date, units }: ServiceDay,
  periods: readonly UnitLimit[],
  earlier: readonly ServiceDay[],
  query: BenefitQuery,
  facts: LimitFacts,
): Units {
  let room = units;
  for (const limit of limitsOn(date, query, facts)) {
    if (!periods.includes(limit.period)) continue;
    const ownUse = earlier.filter((day) => samePeriod(limit, query.board, day.date, date));
    room = least(room, leftOf(unitsLeft(limit, date, query, facts), unitsOn(ownUse)));
  }
  return room;
}
