import type { CalendarDate } from '#kernel';
import { type Enrollment, type Plan, type Span, spanOn } from '#membership';
import type { Claim } from '../claim';
import { daysInCare } from '../stay';
import { type ServiceDay, serviceDays } from './service-days';

export interface Coverage {
  position: 'covered' | 'before' | 'after' | 'gap';
  span: Span | undefined;
  plan: Plan | undefined;
  /** The days that the plan's board and line of business answer for: all those in care, unless a stay outlasts its span. */
  days: ServiceDay[];
  /** The last covered day, where the service goes on past it. */
  ended: CalendarDate | null;
}

/** Which plan answers for the service, and for which of its days. */
export function findCoverage(claim: Claim, member: Enrollment, plans: ReadonlyMap<string, Plan>): Coverage {
  const { service, staff, result } = claim;
  const inCare = daysInCare(claim);
  // A line for the day of discharge alone is still some plan's to deny.
  const days = inCare.length > 0 ? inCare : serviceDays(service);
  const spans = days.map((day) => spanOn(member, day.date));
  const span = spans.find((found) => found !== undefined);
  const chosen = staff.intentionalNote !== null && result.plan !== null ? plans.get(result.plan) : undefined;
  if (chosen) return { position: 'covered', span, plan: chosen, days, ended: null };
  if (!span) return uncovered(member, service.serviceDate, days);

  const plan = plans.get(span.plan);
  const covered = days.filter((_, index) => {
    const other = spans[index] && plans.get(spans[index].plan);
    return other?.board === plan?.board && other?.lineOfBusiness === plan?.lineOfBusiness;
  });
  const lastCovered = covered.at(-1);
  const ended = lastCovered && lastCovered !== days.at(-1) ? lastCovered.date : null;
  return { position: 'covered', span, plan, days: covered, ended };
}

function uncovered({ spans }: Enrollment, date: CalendarDate, days: ServiceDay[]): Coverage {
  const last = spans.findLast((span) => span.from < date);
  const position = !last ? 'before' : last === spans.at(-1) ? 'after' : 'gap';
  return { position, span: undefined, plan: undefined, days, ended: position === 'after' ? (last?.to ?? null) : null };
}
