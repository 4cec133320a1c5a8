import type { Actor, Role } from '#access';
import type { CalendarDate, RefusalKind } from '#kernel';
import type { AcknowledgedGroup, InterchangeHeader, Problem, EnvelopeTotals } from '#x12';
import type { StoredContent } from './file-content.service';

export interface StoredFile extends StoredContent {
  id: number;
  sha256: string;
  refusal: { code: string; message: string; kind: RefusalKind } | null;
  problems: Problem[];
  revision: number;
  settled: boolean;
}

export const FILE_STATUSES = ['processing', 'interrupted', 'finished'] as const;

export type FileStatus = (typeof FILE_STATUSES)[number];

/** One sending of a file. It is worked with its sender's scope and on its own date, whoever finishes it. */
export interface Delivery {
  id: number;
  fileId: number;
  name: string;
  sentBy: string;
  roles: Role[];
  board: string | null;
  upi: string | null;
  receivedOn: CalendarDate;
  receivedAt: Date;
  jobId: string | null;
  status: FileStatus;
  answeredBy: number | null;
}

export function senderOf({ sentBy, roles, board, upi }: Delivery): Actor {
  return { name: sentBy, roles, board, upi };
}

export interface StoredInterchange {
  fileId: number;
  ordinal: number;
  segment: number;
  part: string | null;
  header: InterchangeHeader | null;
  /** Null when the receiver is unknown, or was not the sender's to send to. */
  board: string | null;
  test: boolean;
  accepted: boolean;
  problems: Problem[];
  /** Its sender gave its control number to an earlier interchange. */
  reused: boolean;
  rejectedSets: number;
  tally: EnvelopeTotals;
  /** What was rejected with the interchange or with one of its sets, and so has no results. */
  rejectedTally: EnvelopeTotals;
}

export interface StoredSet<Header = unknown> {
  interchange: number;
  ordinal: number;
  groupOrdinal: number;
  groupHeader: AcknowledgedGroup & { version: '4010' | '5010' };
  transaction: string;
  controlNumber: string;
  release: string;
  /** The release of the guide that it was read by. */
  guide: string | null;
  accepted: boolean;
  problems: Problem[] | null;
  /** What its handler kept for the response. */
  header: Header;
}
