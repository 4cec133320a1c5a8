import { addDays, type CalendarDate, covers, type Period, unique } from '#kernel';
import { differingColumns, overlaps } from '#reference';
import { ELIGIBILITY, type SpanRow } from '../entities/span.entity';

/* A member's spans as a value, oldest first. A feed states plans and days only, so the rest of a span is kept. */

export type SpanTimeline = readonly SpanRow[];

function dayAfter({ to }: Period): CalendarDate | null {
  return to === null || to.startsWith('9999') ? null : addDays(to, 1);
}

/** What is left of a period without another: none, one or two parts. */
export function outside<Part extends Period>(part: Part, cut: Period): Part[] {
  if (!overlaps(part, cut)) return [part];
  const resumes = dayAfter(cut);
  return [
    ...(part.from < cut.from ? [{ ...part, to: addDays(cut.from, -1) }] : []),
    ...(resumes && covers(part, resumes) ? [{ ...part, from: resumes }] : []),
  ];
}

/** Takes the period out of the spans that `isMeant` picks. */
export function uncovered(spans: SpanTimeline, period: Period, isMeant: (span: SpanRow) => boolean): SpanTimeline {
  return spans.flatMap((span) => (isMeant(span) ? outside(span, period) : [span]));
}

/** Gives the span's plan the days that it does not have yet, in place of any other. */
export function covered(spans: SpanTimeline, span: SpanRow): SpanTimeline {
  const kept = uncovered(spans, span, (other) => other.plan !== span.plan);
  const added = kept.reduce((gaps, other) => gaps.flatMap((gap) => outside(gap, other)), [span]);
  return [...kept, ...added].sort((a, b) => a.from.localeCompare(b.from));
}

/** Ends the unbroken coverage that runs on past that day. What starts after a gap is other coverage, and stays. */
export function ended(spans: SpanTimeline, lastDay: CalendarDate, isMeant: (span: SpanRow) => boolean): SpanTimeline {
  const from = addDays(lastDay, 1);
  let next: CalendarDate | null = from;
  for (const span of spans) if (next !== null && isMeant(span) && covers(span, next)) next = dayAfter(span);
  return next === from ? spans : uncovered(spans, { from, to: next && addDays(next, -1) }, isMeant);
}

export function sameSpan(a: SpanRow, b: SpanRow): boolean {
  return differingColumns(ELIGIBILITY, a, b).length === 0;
}

export interface CoverageDifference extends Period {
  /** The plans on those days. */
  before: string | null;
  after: string | null;
}

/** The periods in which the plan differs. */
export function differences(before: SpanTimeline, after: SpanTimeline): CoverageDifference[] {
  const starts = unique([...before, ...after].flatMap((span) => [span.from, dayAfter(span) ?? span.from])).sort();
  const planOn = (spans: SpanTimeline, day: CalendarDate) => spans.find((span) => covers(span, day))?.plan ?? null;
  return starts
    .map((from, at) => {
      const next = starts[at + 1];
      return { from, to: next ? addDays(next, -1) : null, before: planOn(before, from), after: planOn(after, from) };
    })
    .filter((period) => period.before !== period.after);
}
