import { type CalendarDate, formatDollars } from '#kernel';
import type { PostedClaim } from '../entities/claim-row.entity';
import { splitFrom } from '../claim-number';

export interface HistoryEntry {
  claimNumber: string;
  /** The business date. */
  date: CalendarDate;
  /** The moment, for what a person did. */
  at: string | null;
  actor: string | null;
  action: string;
  reason: string | null;
  note: string | null;
  summary: string;
  /** The claim had been finalized by then. */
  finalized: boolean;
}

function postingOf({ status, reversal, checkNumber }: PostedClaim): [action: string, summary: string] {
  if (status === 'denied') return ['post', `The denial was posted, for the 835 numbered ${checkNumber}.`];
  const outcome = reversal ? 'The reversal was taken from' : 'The claim was posted as paid with';
  return ['pay', `${outcome} payment ${checkNumber}.`];
}

/** Receipt and the weekly run write no events, since a million claims would each need three: the rows tell of them. */
function milestones(row: PostedClaim, events: HistoryEntry[]): HistoryEntry[] {
  const entry = (date: CalendarDate, action: string, summary: string, actor: string | null = null): HistoryEntry => {
    return {
      claimNumber: row.claimNumber,
      date,
      at: null,
      actor,
      action,
      reason: null,
      note: null,
      summary,
      finalized: action !== 'receive',
    };
  };
  const subject = row.reversal ? 'The reversal' : 'The claim';
  const source = row.fileId === null ? 'Entered by hand' : `Received in file ${row.fileId}`;
  const isOriginal = !row.reversal && splitFrom(row.claimNumber) === null;
  return [
    ...(isOriginal
      ? [
          entry(
            row.receivedDate,
            'receive',
            `${source}${row.cutFrom ? `, as days of the stay of claim ${row.cutFrom}` : ''}.`,
            row.createdBy,
          ),
        ]
      : []),
    ...events.filter((event) => !event.finalized),
    ...(row.postDate
      ? [entry(row.postDate, 'finalize', `${subject} was finalized at ${formatDollars(row.net)}.`)]
      : []),
    ...(row.checkDate ? [entry(row.checkDate, ...postingOf(row))] : []),
    ...events.filter((event) => event.finalized),
  ];
}

/** Who did what, when and why, over a whole family. */
export function historyOf(family: PostedClaim[], events: HistoryEntry[]): HistoryEntry[] {
  return family
    .flatMap((row) =>
      milestones(row, row.reversal ? [] : events.filter((event) => event.claimNumber === row.claimNumber)),
    )
    .sort((a, b) => a.date.localeCompare(b.date));
}
