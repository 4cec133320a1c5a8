import { formatDollars, formatMoney, negate, NO_CENTS, parseMoney } from '#kernel';
import type { FileListing } from '../views/file-look-up.service';
import type { ReportedLine, ReportedProblem } from '../views/file-report-row.service';
import type { FileSummary } from '../views/summary';

/* What the text and the page of a file's report share: their words, and the cells of their tables. */

export const SUMMARY_HEADINGS = ['', 'Submissions', 'Lines', 'Billed', 'To pay'];
export const LINE_HEADINGS = ['Patient control no.', 'Line', 'Claim', 'Board', 'Result', 'Reason', 'Billed', 'To pay'];
export const LEGEND =
  'A submission is one claim form; each of its lines becomes a claim. A rejected submission made no claims: ' +
  'correct it and send it again. The figures are as of intake.';

export function dollars(amount: string): string {
  return formatDollars(parseMoney(amount) ?? NO_CENTS);
}

export function verdictOf({ status, accepted, test, summary }: FileListing): string {
  if (status === 'processing') return 'Still being worked. The figures are not final.';
  if (status === 'interrupted') return 'Interrupted. A worker will finish it, or you can send it again.';
  const { rejected, accepted: taken } = summary;
  const extent =
    accepted && rejected.submissions === 0 ? 'Accepted' : taken.submissions > 0 ? 'Partly accepted' : 'Rejected';
  return `${extent}.${test ? ' This was a test: no claims were made.' : ''}`;
}

export function factsOf(file: FileListing): [label: string, value: string][] {
  const facts: [string, string | null][] = [
    ['File', `${file.name} (number ${file.id})`],
    ['Sent by', file.sentBy],
    ['Sent to', file.boards.join(', ')],
    ['Received', file.receivedOn],
    ['Result', verdictOf(file)],
  ];
  return facts.flatMap(([label, value]) => (value ? [[label, value]] : []));
}

/** A row that starts with spaces is a part of the accepted. */
export function summaryRows(summary: FileSummary): string[][] {
  const count = (number: number | undefined) => number?.toLocaleString('en-US') ?? '';
  const row = (label: string, total: { submissions?: number; lines: number; billed: string; net?: string }) => {
    return [
      label,
      count(total.submissions),
      count(total.lines),
      dollars(total.billed),
      total.net ? dollars(total.net) : '',
    ];
  };
  const decided = [row('  Payable', summary.payable), row('  Held', summary.held), row('  Denied', summary.denied)];
  const { unlisted } = summary;
  const takenBack = formatMoney(negate(parseMoney(unlisted.net) ?? NO_CENTS));
  const isMixed = summary.test.submissions > 0 && summary.test.submissions < summary.accepted.submissions;
  return [
    row('Received', summary.received),
    row('Rejected', summary.rejected),
    row('Accepted', summary.accepted),
    // Inquiries and enrollment have no lines.
    ...(summary.received.lines > 0 ? decided : []),
    ...(summary.withdrawn.lines > 0 ? [row('  Withdrawn', summary.withdrawn)] : []),
    ...(summary.otherBoards.lines > 0 ? [row('  For other boards', summary.otherBoards)] : []),
    ...(isMixed ? [row('Accepted only as a test', summary.test)] : []),
    ...(unlisted.lines > 0 ? [row('Withdrawn, not listed', { ...unlisted, net: takenBack })] : []),
  ];
}

const EFFECTS = {
  interchange: 'Interchange rejected',
  set: 'Transaction set rejected',
  submission: 'Rejected',
  warning: 'Warning',
};

export function problemCells(
  problem: Pick<ReportedProblem, 'level' | 'segment' | 'message'> & Partial<ReportedProblem>,
) {
  const { level, patientControlNumber, line, segment, message } = problem;
  const where = [patientControlNumber, line && `line ${line}`, segment && `segment ${segment}`];
  const effect = level === 'interchange' && segment === 0 ? 'File rejected' : EFFECTS[level];
  return { effect, where: where.filter(Boolean).join(', '), message };
}

/** A test is sent to see every decision. Otherwise a clerk wants only what needs attention. */
export function isListed({ test, outcome, reason }: ReportedLine): boolean {
  return test || outcome === 'held' || outcome === 'denied' || reason !== null;
}

export function linesTitle({ summary }: FileListing): string {
  return summary.test.submissions > 0 ? 'What would be decided' : 'Lines held, denied or cut';
}

export function lineCells(line: ReportedLine): string[] {
  const { patientControlNumber, lineControlNumber, claimNumber, board, outcome, reason, billed, net } = line;
  const decision = [claimNumber ?? '', board, outcome, reason ?? '', dollars(billed), dollars(net)];
  return [patientControlNumber, lineControlNumber ?? String(line.line), ...decision];
}
