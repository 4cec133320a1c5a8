import type { Board, Funding, Limit } from '#contracts';
import { ageOn, benefitYear, type CalendarDate, covers, sum, type Units } from '#kernel';
import type { Member } from '#membership';
import type { Claim } from '../claim';
import type { DecisionContext } from './decision-context';
import type { ServiceDay } from './service-days';

/** Whose units a limit is asked about. */
export interface LimitQuery {
  member: Member;
  procedure: string;
  board: Board;
  funding: Funding;
}

type LimitFacts = Pick<DecisionContext, 'catalog' | 'usage'>;

function reaches(limit: Limit, board: string, funding: Funding): boolean {
  return (limit.funding ?? funding) === funding && (limit.board ?? board) === board;
}

export function limitsOn(date: CalendarDate, query: LimitQuery, { catalog }: LimitFacts): Limit[] {
  const { member, procedure, board, funding } = query;
  return catalog.limitsOn({ procedure, funding, board: board.board, age: ageOn(member.birthDate, date), date });
}

function samePeriod(limit: Limit, board: Board, a: CalendarDate, b: CalendarDate): boolean {
  return limit.period === 'day' ? a === b : benefitYear(a, board.yearStarts) === benefitYear(b, board.yearStarts);
}

export function unitsLeft(limit: Limit, date: CalendarDate, query: LimitQuery, { usage }: LimitFacts): Units {
  const used = usage.unitsUsed(query.member.uci, query.procedure, (tally) => {
    return reaches(limit, tally.board, tally.funding) && samePeriod(limit, query.board, tally.date, date);
  });
  return Math.max(0, limit.units - used);
}

/** How many of the days' units the limits of that period have room for. */
export function unitsWithinLimits(
  period: Limit['period'],
  days: ServiceDay[],
  query: LimitQuery,
  facts: LimitFacts,
): Units {
  const taken: ServiceDay[] = [];
  for (const { date, units } of days) {
    let room = units;
    for (const limit of limitsOn(date, query, facts)) {
      if (limit.period !== period) continue;
      const ownUse = taken.filter((day) => samePeriod(limit, query.board, day.date, date));
      room = Math.min(room, unitsLeft(limit, date, query, facts) - sum(ownUse.map((day) => day.units)));
    }
    taken.push({ date, units: Math.max(0, room) });
  }
  return sum(taken.map((day) => day.units));
}

/** The authorization to charge: the one that the claim names if it has room, else the one with the most room for it. */
export function findAuthorization(
  claim: Claim,
  days: ServiceDay[],
  { grants, usage }: DecisionContext,
): { number: string; room: Units } | undefined {
  const candidates = (grants.get(claim.uci) ?? []).flatMap((grant) => {
    if (grant.board !== claim.board || grant.upi !== claim.upi || grant.procedure !== claim.procedure) return [];
    const wanted = sum(days.filter((day) => covers(grant, day.date)).map((day) => day.units));
    const used = usage.unitsUsed(
      claim.uci,
      claim.procedure,
      (tally) => tally.authorizationNumber === grant.authorizationNumber,
    );
    return wanted === 0
      ? []
      : [{ number: grant.authorizationNumber, room: Math.min(wanted, Math.max(0, grant.units - used)) }];
  });
  const named = candidates.find(({ number, room }) => number === claim.sentAuthorization && room > 0);
  return named ?? candidates.sort((a, b) => b.room - a.room)[0];
}
