import { Refusal, formatMoney } from '#kernel';
import type { ByteSource } from '#bytes';
import { readSubmission } from '../claims/read-submission';
import type { Submission } from '../claims/submission';
import { INBOUND_GUIDES } from '../guides/inbound';
import { addClaimTotals, noClaimTotals } from './claim-totals';
import type { UnitLoop } from './envelopes';
import { isFault, type Problem, type ProblemLevel } from './problem';
import type { X12ReadOptions } from './read-options';
import { readX12 } from './read-x12';

export interface Inspection {
  /** False when an interchange or a set would be rejected. */
  accepted: boolean;
  submissions: number;
  lines: number;
  billed: string;
  /** Each kind of set that the file holds, such as `837 005010X222A1`. */
  transactions: string[];
  problems: InspectedProblem[];
  /** How many more there are than are listed. */
  omittedProblems: number;
}

export interface InspectedProblem {
  level: ProblemLevel;
  segment: number;
  message: string;
  patientControlNumber?: string;
}

export interface InspectOptions extends Partial<X12ReadOptions> {
  /** What else rejects a submission whose X12 is sound. */
  screen?: (submission: Submission) => readonly { message: string }[];
}

const MOST_OF_A_LEVEL = 1000;
const MOST_TRANSACTIONS = 20;

/** Reads and validates a file with no database, so it knows nothing of receivers, providers or members. */
export async function inspect(source: ByteSource, { screen, ...options }: InspectOptions = {}): Promise<Inspection> {
  const total = noClaimTotals();
  const transactions = new Set<string>();
  const problems: InspectedProblem[] = [];
  const found = { interchange: 0, set: 0, submission: 0, warning: 0 };
  const note = (noted: readonly Problem[], about?: { patientControlNumber: string }) => {
    for (const { level, segment, message } of noted) {
      if (++found[level] <= MOST_OF_A_LEVEL) problems.push({ level, segment, message, ...about });
    }
  };
  const noteUnit = (unit: UnitLoop) => {
    if (unit.set.transaction !== '837') return note(unit.problems);
    const { submission, problems } = readSubmission(unit);
    if (screen && !problems.some(isFault)) {
      const segment = unit.loop.segments[0]?.number ?? 0;
      for (const { message } of screen(submission)) problems.push({ level: 'submission', segment, message });
    }
    if (problems.length > 0) note(problems, { patientControlNumber: submission.patientControlNumber });
  };

  try {
    for await (const events of readX12(source, { guides: INBOUND_GUIDES, ...options })) {
      for (const event of events) {
        if (event.kind === 'unit') noteUnit(event.unit);
        else if (event.kind === 'problem') note([event.problem]);
        else if (event.kind === 'setEnd') {
          note(event.set.problems);
          const kind = `${event.set.transaction} ${event.set.release}`.replace(/[^ -~]/g, '?').slice(0, 24);
          if (transactions.size < MOST_TRANSACTIONS) transactions.add(kind);
        } else if (event.kind === 'interchangeEnd') {
          note(event.interchange.problems);
          addClaimTotals(total, event.interchange.totals);
        }
      }
    }
  } catch (error) {
    if (!(error instanceof Refusal) || error.code === 'FILE_UNREADABLE') throw error;
    note([{ level: 'interchange', segment: Number(error.details.segment ?? 0), message: error.message }]);
  }

  return {
    accepted: found.interchange + found.set === 0,
    ...total,
    billed: formatMoney(total.billed),
    transactions: [...transactions],
    problems: problems.sort((one, other) => one.segment - other.segment),
    omittedProblems: found.interchange + found.set + found.submission + found.warning - problems.length,
  };
}
