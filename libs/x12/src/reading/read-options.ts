import type { ImplementationGuide } from '../guides/guide';
import type { TransactionSet } from './envelopes';

export interface X12ReadOptions {
  /** A set that none of them describes is rejected, and told what it is. */
  guides: readonly ImplementationGuide[];
  /** Return false to check only a set's envelope, header and structure. Its verdict is the same, and comes sooner. */
  wantsUnits?: (set: TransactionSet) => boolean;
  /** In place of the limit of 2 GB. */
  maxBytes?: number;
}
