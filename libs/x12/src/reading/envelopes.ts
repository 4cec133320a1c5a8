import type { ImplementationGuide } from '../guides/guide';
import type { Loop } from '../guides/loop';
import type { X12Version } from '../writing/interchange-writer';
import type { ClaimTotals } from './claim-totals';
import type { Problem } from './problem';

export interface Interchange {
  /** From 1, through the whole file. */
  ordinal: number;
  /** The number of its first segment. */
  segment: number;
  /** Its file's name in a zip. */
  part: string | null;
  /** Null when the ISA is missing or cannot be read. */
  header: InterchangeHeader | null;
  /** Complete only at its end, like the totals. */
  problems: Problem[];
  totals: ClaimTotals;
}

export interface InterchangeHeader {
  senderQualifier: string;
  sender: string;
  receiverQualifier: string;
  receiver: string;
  /** `YYMMDD` and `HHMM`, as sent. */
  date: string;
  time: string;
  version: X12Version;
  controlNumber: string;
  acknowledgmentRequested: boolean;
  test: boolean;
}

export interface FunctionalGroup {
  interchange: Interchange;
  functionalId: string;
  sender: string;
  receiver: string;
  controlNumber: string;
  /** GS08. */
  release: string;
  /** By GS08, which wins over ISA12. */
  version: X12Version;
  sets: number;
}

export interface TransactionSet {
  /** From 1, through the whole file. */
  ordinal: number;
  segment: number;
  group: FunctionalGroup;
  /** ST01, such as `837`. */
  transaction: string;
  controlNumber: string;
  /** ST03 where it was sent, else GS08. */
  release: string;
  /** Null when none of the reader's guides fits, which rejects the set. */
  guide: ImplementationGuide | null;
  /** What stands outside the units: the header, and by the set's end any trailer such as PLB. */
  root: Loop | null;
  /** Complete only at its end, like the totals. */
  problems: Problem[];
  totals: ClaimTotals;
}

/** A loop that its guide marks as `unit`: it is accepted or rejected alone. Its ancestors are reached by `parent`. */
export interface UnitLoop {
  set: TransactionSet;
  loop: Loop;
  /** Its own, the faults of the loops above it, and their warnings if it is the first unit beneath them. */
  problems: Problem[];
}

/** In file order. Whether a unit counts is known only at the end of its set and of its interchange. */
export type X12Event =
  | { kind: 'interchange' | 'interchangeEnd'; interchange: Interchange }
  | { kind: 'group' | 'groupEnd'; group: FunctionalGroup }
  | { kind: 'set' | 'setEnd'; set: TransactionSet }
  | { kind: 'unit'; unit: UnitLoop }
  /** About what lies outside every interchange. */
  | { kind: 'problem'; problem: Problem };
