import { Injectable } from '@nestjs/common';
import type { Scope } from '#access';
import { DatabaseService, Where } from '#database';
import { formatMoney } from '#kernel';
import { type Problem, type ProblemLevel, quoted } from '#x12';
import { SYNTAX } from '../handlers/transaction-handler';
import { interchangeForSender, resultForSender } from '../storage/out-of-scope';
import { FILE_INTERCHANGES, type FileInterchangeEntity } from '../entities';
import { type Finding, type LineResult, FileResultService, type UnitResult } from '../storage/file-result.service';
import { type FileRow, sightOf } from './file-look-up.service';
import { seesEnvelope, seesFileItself, type Sight } from './visibility';

export interface ReportedProblem {
  /** What it rejected. */
  level: ProblemLevel;
  code: string;
  /** Counting from the first segment of the file. */
  segment: number;
  /** For a transaction other than an 837, what its sender knows the unit by. */
  patientControlNumber: string | null;
  /** From 1, where it is about one service line. */
  line: number | null;
  message: string;
}

export interface ReportedLine {
  patientControlNumber: string;
  line: number;
  lineControlNumber: string | null;
  /** Null in a test. */
  claimNumber: string | null;
  board: string;
  outcome: LineResult['outcome'];
  reason: string | null;
  billed: string;
  net: string;
  test: boolean;
}

/** The rows of a file's report that a viewer may see, streamed. */
@Injectable()
export class FileReportRowService {
  constructor(
    private readonly database: DatabaseService,
    private readonly results: FileResultService,
  ) {}

  /** Those of the file and its envelopes first, then the rejected submissions, then the warnings. */
  async *problems(viewer: Scope, file: FileRow): AsyncGenerator<ReportedProblem[]> {
    const sight = sightOf(viewer, file);
    if (file.refusal) {
      const { code, message } = file.refusal;
      yield [{ ...reported({ level: 'interchange', segment: 0, message }), code }];
    }
    if (seesFileItself(sight)) yield file.problems.map(reported);
    yield* this.ofEnvelopes(sight, file.id);

    const foreign = sight.upi === null ? 'false' : 'upi IS DISTINCT FROM $2';
    for (const condition of [`NOT accepted OR ${foreign}`, `accepted AND findings IS NOT NULL AND NOT (${foreign})`]) {
      const where = new Where().and('file_id = ?', file.id);
      if (sight.upi !== null) where.bind(sight.upi);
      where.and(condition).andWithin('board = ?', sight.board);
      if (!sight.isSender) where.andWithin('upi = ?', sight.upi);
      for await (const results of this.results.stream(where)) {
        yield results.flatMap((result) => findingsOf(sight, resultForSender(sight, result)));
      }
    }
  }

  async *lines(viewer: Scope, file: FileRow): AsyncGenerator<ReportedLine[]> {
    const where = new Where().and('file_id = ?', file.id).and('accepted');
    where.andWithin('board = ?', viewer.board).andWithin('upi = ?', viewer.upi);
    for await (const results of this.results.stream(where)) {
      const lines = results.flatMap(({ claims, reference, test }) =>
        claims.map(({ lineControlNumber, claimNumber, board, outcome, reason, billed, net }, index): ReportedLine => {
          const amounts = { billed: formatMoney(billed), net: formatMoney(net) };
          const line = index + 1;
          return {
            patientControlNumber: reference,
            line,
            lineControlNumber,
            claimNumber,
            board,
            outcome,
            reason,
            ...amounts,
            test,
          };
        }),
      );
      yield lines.filter(({ board }) => viewer.board === null || board === viewer.board);
    }
  }

  private async *ofEnvelopes(sight: Sight, fileId: number): AsyncGenerator<ReportedProblem[]> {
    const interchanges = `SELECT ${FILE_INTERCHANGES.sql} FROM file_interchanges WHERE file_id = $1 ORDER BY ordinal`;
    for await (const rows of this.database.streamShort<FileInterchangeEntity>(interchanges, [fileId], 500)) {
      const seen = rows.filter(({ board }) => seesEnvelope(sight, board));
      yield seen.flatMap((row) => interchangeProblems(interchangeForSender(sight, row)));
    }
    const sets = `
      SELECT problems, (SELECT board FROM file_interchanges WHERE file_id = $1 AND ordinal = interchange) AS board
      FROM file_sets WHERE file_id = $1 AND problems IS NOT NULL ORDER BY interchange, ordinal`;
    for await (const rows of this.database.streamShort<{ problems: Problem[]; board: string | null }>(
      sets,
      [fileId],
      500,
    )) {
      const seen = rows.filter(
        ({ board }) => seesEnvelope(sight, board) && (sight.board === null || board === sight.board),
      );
      yield seen.flatMap(({ problems }) => problems.map(reported));
    }
  }
}

function reported({ level, segment, message }: Problem): ReportedProblem {
  return { level, code: SYNTAX, segment, patientControlNumber: null, line: null, message };
}

function interchangeProblems({ problems, part, reused, header, segment }: FileInterchangeEntity): ReportedProblem[] {
  const all = problems.map(reported);
  if (reused && header) {
    const message = `The control number ${quoted(header.controlNumber)} (ISA13) was used before. Give each file a new one.`;
    all.push({ ...reported({ level: 'warning', segment, message }), code: 'REUSED_CONTROL_NUMBER' });
  }
  return part === null ? all : all.map((problem) => ({ ...problem, message: `In ${part}: ${problem.message}` }));
}

function findingsOf({ board }: Sight, { findings, claims, reference, segment }: UnitResult): ReportedProblem[] {
  // What was found in deciding another board's claim is that board's to know.
  const isVisible = ({ code, line }: Finding) => {
    const about = line === undefined ? claims : claims.slice(line - 1, line);
    return board === null || code === SYNTAX || about.every((claim) => claim.board === board);
  };
  return findings.filter(isVisible).map((finding) => ({
    level: finding.level === 'error' ? 'submission' : 'warning',
    code: finding.code,
    segment: finding.segment ?? segment,
    patientControlNumber: finding.reference ?? reference,
    line: finding.line ?? null,
    message: finding.message,
  }));
}
