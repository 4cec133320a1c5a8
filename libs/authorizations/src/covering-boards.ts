import { unique } from '#kernel';
import type { Enrollment, Plan } from '#membership';
import { overlaps } from '#reference';
import type { Terms } from './authorization';

/** The boards whose plans cover the member on any of those days, earliest first. Each authorizes its own money. */
export function boardsCovering(member: Enrollment, terms: Terms, plans: ReadonlyMap<string, Plan>): string[] {
  return unique(
    member.spans.filter((span) => overlaps(span, terms)).flatMap((span) => plans.get(span.plan)?.board ?? []),
  );
}
