import { calendarMonthOf, type DecisionContext, limitsOn, unitsLeft } from '#claims';
import { addDays, benefitYear, type CalendarDate, covers, leftOf, required } from '#kernel';
import { clientFeeOn, type Member, planTermsOn, type Span } from '#membership';
import type { PlanBenefits } from '#x12';

/** What a span gives on a day, counted just as a claim of that day would be. */
export function benefitsOf(
  member: Member,
  span: Span,
  date: CalendarDate,
  procedures: string[],
  facts: DecisionContext,
): PlanBenefits {
  const plan = required(facts.plans.get(span.plan), `plan ${span.plan}`);
  const { copay, deductible } = planTermsOn(plan, date);
  const { percent, monthlyCap } = clientFeeOn(plan, span, date);
  const board = facts.catalog.board(plan.board);
  const starts = benefitYear(date, board.yearStarts);
  const year = { from: `${starts}-${board.yearStarts}`, to: addDays(`${starts + 1}-${board.yearStarts}`, -1) };
  const paid = facts.usage.deductiblePaid(member.uci, plan.plan, (day) => covers(year, day));
  const limits = (member.pseudo ? [] : procedures).flatMap((procedure) => {
    const query = { member, procedure, board, funding: plan.lineOfBusiness };
    return limitsOn(date, query, facts).map((limit) => ({
      procedure,
      period: limit.period === 'day' ? { from: date, to: date } : year,
      total: limit.units,
      left: unitsLeft(limit, date, query, facts),
    }));
  });
  return {
    plan: plan.plan,
    board: { id: board.board, name: board.name },
    isMedicaid: plan.lineOfBusiness === 'MCD',
    from: span.from,
    to: span.to,
    copay,
    slidingFeePercent: percent,
    monthlyCap:
      monthlyCap === null
        ? null
        : {
            period: calendarMonthOf(date),
            total: monthlyCap,
            left: leftOf(monthlyCap, facts.usage.prices.owedInMonth(member.uci, date)),
          },
    deductible: deductible > 0 ? { period: year, total: deductible, left: leftOf(deductible, paid) } : null,
    limits,
  };
}
