import { type CalendarDate, formatPercent } from '#kernel';
import type { SpanRow } from '../entities/span.entity';

export interface MergedPerson {
  uci: string;
  lastName: string;
  firstName: string;
  birthDate: CalendarDate;
}

export interface MergedSpan {
  plan: string;
  from: CalendarDate;
  to: CalendarDate | null;
  medicaidId: string | null;
  slidingFeePercent: string;
}

export interface DroppedSpan extends MergedSpan {
  /** The kept member's plan on those days. */
  standingPlan: string;
}

export interface MergeResult {
  preview: boolean;
  kept: MergedPerson;
  dropped: MergedPerson;
  /** All of the kept member's, afterwards. */
  aliases: string[];
  /** The dropped member's coverage that the kept member gets. */
  movedSpans: MergedSpan[];
  /** The rest of it, on days when the kept member's own spans stand. */
  droppedSpans: DroppedSpan[];
  warnings: string[];
}

export interface UnmergeResult {
  preview: boolean;
  kept: MergedPerson;
  restored: MergedPerson;
  /** What the restored member had before the merge, and has again. */
  restoredSpans: MergedSpan[];
  /** What the kept member got by the merge, and loses. */
  withdrawnSpans: MergedSpan[];
  warnings: string[];
}

export function mergedPerson({ uci, lastName, firstName, birthDate }: MergedPerson): MergedPerson {
  return { uci, lastName, firstName, birthDate };
}

export function mergedSpan({ plan, from, to, medicaidId, slidingFeePercent }: SpanRow): MergedSpan {
  return {
    plan,
    from,
    to,
    medicaidId,
    slidingFeePercent: slidingFeePercent === null ? '' : formatPercent(slidingFeePercent),
  };
}
