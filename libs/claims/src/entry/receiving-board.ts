import type { CalendarDate } from '#kernel';
import { type Enrollment, type Plan, spanOn } from '#membership';

/** Of the boards that share a receiver id, the member's on that day, or else the one that covered the member last. */
export function boardAmong(
  sharers: readonly string[],
  member: Enrollment,
  date: CalendarDate,
  plans: ReadonlyMap<string, Plan>,
): string | undefined {
  const spans = [spanOn(member, date), ...member.spans.toReversed()];
  return spans.map((span) => span && plans.get(span.plan)?.board).find((board) => board && sharers.includes(board));
}
