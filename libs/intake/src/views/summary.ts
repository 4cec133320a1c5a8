import { type Cents, formatMoney, NO_CENTS, plus } from '#kernel';
import { addClaimTotals, type ClaimTotals, noClaimTotals } from '#x12';
import { LINE_OUTCOMES, type FileTotalEntity } from '../entities';
import { seesEnvelope, type FileAccess } from './visibility';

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
  /**
   * Paying lines that a replacement or void withdrew without listing them, with what they paid. They are not in the
   * file, so they are part of no other figure. Another board's are counted without their amounts.
   */
  unlisted: LineTotal;
  /** Lines decided for a board outside the viewer's scope. */
  otherBoards: { lines: number; billed: string };
  /** The part of accepted that came in test interchanges, and made no claims. */
  test: SubmissionTotal;
}

/** The interchanges of one file for one board, added up. */
export interface BoardEnvelopes extends ClaimTotals {
  fileId: number;
  board: string | null;
  /** Whether they are all tests. */
  test: boolean;
  /** Whether they and all of their sets are accepted. */
  accepted: boolean;
  rejected: ClaimTotals;
}

/** The totals of a file's results, added up. */
export interface ResultTotal extends FileTotalEntity {
  outcome: Exclude<FileTotalEntity['outcome'], 'amending'>;
}

interface Sum extends ClaimTotals {
  net: Cents;
}

export function summarize(access: FileAccess, envelopes: BoardEnvelopes[], totals: ResultTotal[]): FileSummary {
  const names = ['received', 'accepted', 'rejected', 'unlisted', 'otherBoards', 'test', ...LINE_OUTCOMES] as const;
  type Name = (typeof names)[number];
  const empty = names.map((name) => [name, { ...noClaimTotals(), net: NO_CENTS }]);
  const sums = Object.fromEntries(empty) as Record<Name, Sum>;
  const add = (more: ClaimTotals & { net?: Cents }, ...into: Name[]) => {
    for (const sum of into.map((name) => sums[name])) {
      addClaimTotals(sum, more);
      sum.net = plus(sum.net, more.net ?? NO_CENTS);
    }
  };
  const isOtherBoard = (board: string | null) => access.board !== null && board !== access.board;

  for (const envelope of envelopes.filter(({ board }) => seesEnvelope(access, board))) {
    add(isOtherBoard(envelope.board) ? envelope : envelope.rejected, 'received', 'rejected');
  }
  for (const row of totals.filter(({ board }) => !isOtherBoard(board))) {
    const { outcome } = row;
    const isOwn = access.upi === null || row.upi === access.upi;
    if (outcome === 'unlisted') {
      if (isOwn) add(isOtherBoard(row.claimBoard) ? { ...noClaimTotals(), lines: row.lines } : row, outcome);
    } else if (outcome !== 'accepted' && outcome !== 'rejected') {
      if (isOwn) add(row, isOtherBoard(row.claimBoard) ? 'otherBoards' : outcome);
    } else if (isOwn || access.isSender) {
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
    unlisted: ofLines(sums.unlisted),
    otherBoards: { lines: sums.otherBoards.lines, billed: formatMoney(sums.otherBoards.billed) },
    test: ofSubmissions(sums.test),
  };
}
