import { type Cents, formatMoney } from '#kernel';
import type { ClaimTotals } from '#x12';
import { LINE_OUTCOMES, type TotalRow } from '../storage/file-result.service';
import { seesEnvelope, type Sight } from './visibility';

export interface SubmissionTotal {
  submissions: number;
  lines: number;
  billed: string;
}

export interface LineTotal {
  lines: number;
  billed: string;
  /** What the board would pay. */
  net: string;
}

/**
 * As it stood at intake. Received is accepted plus rejected, and the lines and billed amount of accepted are those of
 * payable, held, denied, withdrawn and otherBoards together.
 */
export interface FileSummary {
  received: SubmissionTotal;
  accepted: SubmissionTotal;
  rejected: SubmissionTotal;
  payable: LineTotal;
  held: LineTotal;
  denied: LineTotal;
  /** The lines of voids, and lines of replacements whose claims are reversed. */
  withdrawn: LineTotal;
  /** Lines decided for a board outside the viewer's scope. */
  otherBoards: { lines: number; billed: string };
  /** The part of accepted that came in test interchanges, and made no claims. */
  test: SubmissionTotal;
}

/** The interchanges of one file for one board, added up. */
export interface EnvelopeTotal extends ClaimTotals {
  fileId: number;
  board: string | null;
  /** Whether they are all tests. */
  test: boolean;
  /** Whether they and all of their sets are accepted. */
  accepted: boolean;
  rejected: ClaimTotals;
}

interface Sum extends ClaimTotals {
  net: Cents;
}

export function summarize(sight: Sight, envelopes: EnvelopeTotal[], totals: TotalRow[]): FileSummary {
  const names = ['received', 'accepted', 'rejected', 'otherBoards', 'test', ...LINE_OUTCOMES] as const;
  type Name = (typeof names)[number];
  const empty = names.map((name) => [name, { submissions: 0, lines: 0, billed: 0, net: 0 }]);
  const sums = Object.fromEntries(empty) as Record<Name, Sum>;
  const add = ({ submissions, lines, billed, net = 0 }: ClaimTotals & { net?: Cents }, ...into: Name[]) => {
    for (const sum of into.map((name) => sums[name])) {
      sum.submissions += submissions;
      sum.lines += lines;
      sum.billed += billed;
      sum.net += net;
    }
  };
  const isOtherBoard = (board: string | null) => sight.board !== null && board !== sight.board;

  for (const envelope of envelopes.filter(({ board }) => seesEnvelope(sight, board))) {
    add(isOtherBoard(envelope.board) ? envelope : envelope.rejected, 'received', 'rejected');
  }
  for (const row of totals.filter(({ board }) => !isOtherBoard(board))) {
    const { outcome } = row;
    const isOwn = sight.upi === null || row.upi === sight.upi;
    if (outcome !== 'accepted' && outcome !== 'rejected') {
      if (isOwn) add(row, isOtherBoard(row.claimBoard) ? 'otherBoards' : outcome);
    } else if (isOwn || sight.isSender) {
      add(row, 'received', isOwn ? outcome : 'rejected');
      if (isOwn && row.test && outcome === 'accepted') add(row, 'test');
    }
  }

  const ofSubmissions = ({ submissions, lines, billed }: Sum) => ({ submissions, lines, billed: formatMoney(billed) });
  const ofLines = ({ lines, billed, net }: Sum) => ({ lines, billed: formatMoney(billed), net: formatMoney(net) });
  return {
    received: ofSubmissions(sums.received),
    accepted: ofSubmissions(sums.accepted),
    rejected: ofSubmissions(sums.rejected),
    payable: ofLines(sums.payable),
    held: ofLines(sums.held),
    denied: ofLines(sums.denied),
    withdrawn: ofLines(sums.withdrawn),
    otherBoards: { lines: sums.otherBoards.lines, billed: formatMoney(sums.otherBoards.billed) },
    test: ofSubmissions(sums.test),
  };
}
