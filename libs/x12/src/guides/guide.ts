import type { X12Version } from '../writing/interchange-writer';

/** An implementation guide, compiled from its description by `defineGuide`. */
export interface ImplementationGuide {
  /** ST01. */
  transaction: string;
  /** GS08 without errata, such as `005010X222`. */
  release: string;
  version: X12Version;
  root: LoopRule;
}

/** `expected` is required by the guide, but its absence cannot change what we do, so it only warns. */
export type Usage = 'required' | 'expected' | 'optional';

export interface LoopRule {
  id: string;
  name: string;
  /** `header` is outside the units and the loops that hold them; `ancestor` is the rest of what is outside them. */
  region: 'header' | 'ancestor' | 'unit';
  /** It is a unit or holds some, so its parent does not keep it. */
  streamed: boolean;
  /** What may follow its first segment, in order. */
  entries: LoopEntry[];
  entriesById: Map<string, LoopEntry[]>;
  /** The entries that are not optional. */
  needed: LoopEntry[];
}

/** A segment of a loop, or a loop within it together with the segment that opens that. */
export interface LoopEntry {
  segment: SegmentRule;
  loop: LoopRule | null;
  usage: Usage;
  max: number;
  index: number;
  /** Neighbours with one segment id share a rank, and may come in any order. */
  rank: number;
}

export interface SegmentRule {
  id: string;
  /** The values of its first element (HL03 for an HL) that tell it from its neighbours. Null for any. */
  qualifiers: ReadonlySet<string> | null;
  elements: ElementRule[];
  /** The number of the last element that is required. */
  lastRequired: number;
  /** Some element of it is relied on. */
  reliedOn: boolean;
}

export type ElementType = 'ID' | 'AN' | 'N' | 'R' | 'MONEY' | 'UNITS' | 'DT' | 'TM' | 'PERIOD' | 'COMPOSITE';

export interface ElementRule {
  type: ElementType;
  min: number;
  max: number;
  required: boolean;
  repeats: boolean;
  codes: ReadonlySet<string> | null;
  /** Set for an element that we rely on. A fault in such an element rejects; in any other it warns. */
  meaning: string | null;
  components: ElementRule[];
}
