import type { Problem } from '../reading/problem';
import type { Segment } from '../reading/segment';
import type { LoopEntry, LoopRule, SegmentRule } from './guide';
import { Loop } from './loop';

/** How far the validator has come in one occurrence of a loop. */
export class OpenLoop {
  readonly loop: Loop;
  /** The nearest loop that is not kept by its parent, this one included. It answers for what happens here. */
  readonly holder: OpenLoop;
  /** How often each entry has occurred, by its index. */
  readonly counts: number[];
  rank = 0;
  /** Its HL01, or else that of the nearest loop above. */
  level: string;
  /** Of a holder: the problems of its unit, or the faults that reject every later unit beneath it. */
  readonly problems: Problem[] = [];
  /** Of a holder: roughly how many bytes it keeps. */
  size = 0;
  /** Its last unit held what seems the start of another level. That is a fault of the set once a unit follows it. */
  lostLevel: Problem | null = null;

  constructor(
    readonly rule: LoopRule,
    readonly parent: OpenLoop | null,
  ) {
    this.counts = new Array<number>(rule.entries.length);
    this.loop = new Loop(rule.id, parent?.loop ?? null);
    this.holder = rule.streamed || !parent ? this : parent.holder;
    this.level = parent?.level ?? '';
  }

  /** The entry that the segment may be, here or further on in this loop. */
  next(segment: Segment): LoopEntry | undefined {
    const entries = this.rule.entriesById.get(segment.id);
    if (!entries) return undefined;
    let qualifier: string | undefined;
    for (const entry of entries) {
      if (entry.rank < this.rank) continue;
      if (!entry.segment.qualifiers || fits(entry.segment, (qualifier ??= qualifierOf(segment)))) return entry;
    }
    return undefined;
  }
}

export function qualifierOf(segment: Segment): string {
  if (segment.id === 'HL') return segment.code(3);
  return segment.code(1, segment.id === 'HI' ? 1 : 0);
}

function fits({ qualifiers }: SegmentRule, qualifier: string): boolean {
  return qualifiers === null || qualifiers.has(qualifier);
}

/** Whether the loop has a place for the segment in which we would rely on it. */
export function reliesOn(rule: LoopRule, segment: Segment, depth: 'here' | 'anywhere within'): boolean {
  return rule.entries.some(
    (entry) =>
      (entry.segment.reliedOn && entry.segment.id === segment.id && fits(entry.segment, qualifierOf(segment))) ||
      (depth !== 'here' && entry.loop !== null && reliesOn(entry.loop, segment, depth)),
  );
}

/** Whether the segment is the first that must follow the HL of this loop, or of a level within it. */
export function followsLevel(rule: LoopRule, segment: Segment): boolean {
  const within = rule.entries.flatMap((entry) => (entry.segment.id === 'HL' && entry.loop ? [entry.loop] : []));
  return [rule, ...within].some(({ needed: [first] }) => first?.loop === null && first.segment.id === segment.id);
}
