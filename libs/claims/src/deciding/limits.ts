import type { Board, Funding, Limit } from '#contracts';
import { ageOn, benefitYear, type CalendarDate, covers, least, leftOf, sum, type Units } from '#kernel';
import type { Member } from '#membership';
import type { LIMIT_KINDS } from '#rules';
import type { Claim } from '../claim';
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

/** The units that each kind of limit has room for. */
export interface Room extends Record<(typeof LIMIT_KINDS)[number], Units> {
  /** The authorization that the claim draws on. */
  authorizationNumber: string | null;
}

export function measureRoom(
  claim: Claim,
  { days }: Coverage,
  query: BenefitQuery,
  context: LimitFacts & Pick<DecisionContext, 'grants'>,
): Room {
  const coverage = sum(days.map((day) => day.units));
  const limited = context.catalog.limitsOf(query.procedure).length > 0;
  const needsAuthorization = context.catalog.findProcedure(query.procedure)?.authorizationRequired;
  const authorization = needsAuthorization ? findAuthorization(claim, query.board.board, days, context) : undefined;
  return {
    coverage,
    authorization: authorization?.room ?? coverage,
    day: limited ? unitsWithinLimits('day', days, query, context) : coverage,
    year: limited ? unitsWithinLimits('year', days, query, context) : coverage,
    authorizationNumber: authorization?.number ?? null,
  };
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

/** How many of the days' units the limits of that period have room for. */
function unitsWithinLimits(period: Limit['period'], days: ServiceDay[], query: BenefitQuery, facts: LimitFacts): Units {
  const taken: ServiceDay[] = [];
  for (const { date, units } of days) {
    let room = units;
    for (const limit of limitsOn(date, query, facts)) {
      if (limit.period !== period) continue;
      const ownUse = taken.filter((day) => samePeriod(limit, query.board, day.date, date));
      room = least(room, leftOf(unitsLeft(limit, date, query, facts), sum(ownUse.map((day) => day.units))));
    }
    taken.push({ date, units: room });
  }
  return sum(taken.map((day) => day.units));
}

/** The authorization to charge: the one that the claim names if it has room, else the one with the most room for it. */
function findAuthorization(
  { origin, service }: Claim,
  board: string,
  days: ServiceDay[],
  { grants, usage }: Pick<DecisionContext, 'grants' | 'usage'>,
): { number: string; room: Units } | undefined {
  const candidates = (grants.get(service.uci) ?? []).flatMap((grant) => {
    if (grant.board !== board || grant.upi !== service.upi || grant.procedure !== service.procedure) return [];
    const wanted = sum(days.filter((day) => covers(grant, day.date)).map((day) => day.units));
    const used = usage.unitsUsed(
      service.uci,
      service.procedure,
      (day) => day.authorizationNumber === grant.authorizationNumber,
    );
    return wanted === 0 ? [] : [{ number: grant.authorizationNumber, room: least(wanted, leftOf(grant.units, used)) }];
  });
  const named = candidates.find(({ number, room }) => number === origin.sentAuthorization && room > 0);
  return named ?? candidates.sort((a, b) => b.room - a.room)[0];
}
