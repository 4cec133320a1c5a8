import { Injectable } from '@nestjs/common';
import { DatabaseService, type Where } from '#database';
import { type Cents, getOrAdd } from '#kernel';
import type { ClaimStatus } from '#x12';

/** An error rejects its unit. A warning changes nothing. */
export interface Finding {
  level: 'error' | 'warning';
  code: string;
  /** For a billing clerk: what is wrong, and what to fix. */
  message: string;
  segment?: number;
  /** From 1, where it is about one service line. */
  line?: number;
  /** Whom it is about, where that is not its unit. */
  reference?: string;
  /** What a 277CA calls it. */
  status?: ClaimStatus;
}

/** A replacement's line is given as its claim now stands. `withdrawn` is a void's line, or one whose claim is reversed. */
export const LINE_OUTCOMES = ['payable', 'held', 'denied', 'withdrawn'] as const;

/** What became of a service line at intake. */
export interface LineResult {
  claimNumber: string | null;
  lineControlNumber: string | null;
  board: string;
  outcome: (typeof LINE_OUTCOMES)[number];
  reason: string | null;
  billed: Cents;
  net: Cents;
  /** It replaces or voids an earlier line, so the ledger has no more lines for it. */
  amends: boolean;
}

/** What became of a unit: a CLM, an INS, an inquiry. */
export interface UnitResult<Detail = unknown> {
  /** Its first segment, which names it within its file. */
  segment: number;
  interchange: number;
  setOrdinal: number;
  /** The first segment of the loop that a response groups it under. */
  parent: number;
  /** The receiving board. */
  board: string;
  upi: string | null;
  test: boolean;
  reference: string;
  accepted: boolean;
  lines: number;
  billed: Cents;
  findings: Finding[];
  claims: LineResult[];
  detail: Detail;
}

export interface TotalRow {
  fileId: number;
  board: string;
  upi: string | null;
  test: boolean;
  outcome: 'accepted' | 'rejected' | LineResult['outcome'];
  claimBoard: string | null;
  submissions: number;
  lines: number;
  billed: Cents;
  net: Cents;
}

type Row = Omit<UnitResult, 'findings' | 'claims' | 'detail'> & {
  findings: string | null;
  claims: string;
  detail: string;
};
type PackedLine = [string | null, string | null, string, LineResult['outcome'], string | null, Cents, Cents, 1?];

const COLUMNS =
  'segment interchange set_ordinal parent board upi test reference accepted lines billed findings claims detail';
const SELECT = `SELECT ${COLUMNS.replaceAll(' ', ', ')} FROM file_results`;
const TOTAL_COLUMNS = 'file_id board upi test outcome claim_board submissions lines billed net'.split(' ');

@Injectable()
export class FileResultService {
  constructor(private readonly database: DatabaseService) {}

  async between(fileId: number, first: number, last: number): Promise<Map<number, UnitResult>> {
    const sql = `${SELECT} WHERE file_id = $1 AND segment BETWEEN $2 AND $3`;
    const rows = await this.database.prepared.query<Row>(sql, [fileId, first, last]);
    return new Map(rows.map((row) => [row.segment, unpack(row)]));
  }

  /** In file order. */
  async *stream(where: Where): AsyncGenerator<UnitResult[]> {
    const sql = `${SELECT} WHERE ${where.sql} ORDER BY segment`;
    for await (const rows of this.database.streamShort<Row>(sql, where.values, 1000)) yield rows.map(unpack);
  }

  /** Writes those that differ from what is stored, with their totals. Call it under the file's batch lock. */
  async save(fileId: number, results: UnitResult[], stored: ReadonlyMap<number, UnitResult>): Promise<void> {
    const replaced: UnitResult[] = [];
    const changed = results.filter((result) => {
      const before = stored.get(result.segment);
      if (before && JSON.stringify(pack(fileId, before)) === JSON.stringify(pack(fileId, result))) return false;
      if (before) replaced.push(before);
      return true;
    });
    if (changed.length === 0) return;
    if (replaced.length > 0) {
      const sql = 'DELETE FROM file_results WHERE file_id = $1 AND segment = ANY($2)';
      await this.database.execute(sql, [fileId, replaced.map(({ segment }) => segment)]);
    }
    const rows = changed.map((result) => pack(fileId, result));
    await this.database.copyCells('file_results', ['file_id', ...COLUMNS.split(' ')], rows);
    await this.database.copyCells('file_totals', TOTAL_COLUMNS, [
      ...totals(fileId, changed, 1),
      ...totals(fileId, replaced, -1),
    ]);
    await this.database.prepared.execute('UPDATE files SET revision = revision + 1 WHERE id = $1', [fileId]);
  }
}

/** A million lines are stored, so each is an array and not an object with its names. */
function pack(fileId: number, result: UnitResult) {
  const { segment, interchange, setOrdinal, parent, board, upi, test, reference, accepted, lines, billed } = result;
  const findings = result.findings.length > 0 ? JSON.stringify(result.findings) : null;
  const claims = result.claims.map((line): PackedLine => [
    line.claimNumber,
    line.lineControlNumber,
    line.board,
    line.outcome,
    line.reason,
    line.billed,
    line.net,
    ...(line.amends ? ([1] as const) : ([] as const)),
  ]);
  const json = [findings, JSON.stringify(claims), JSON.stringify(result.detail ?? null)];
  return [
    fileId,
    segment,
    interchange,
    setOrdinal,
    parent,
    board,
    upi,
    test,
    reference,
    accepted,
    lines,
    billed,
    ...json,
  ];
}

function unpack(row: Row): UnitResult {
  const claims = (JSON.parse(row.claims) as PackedLine[]).map(
    ([claimNumber, lineControlNumber, board, outcome, reason, billed, net, amends]): LineResult => {
      return { claimNumber, lineControlNumber, board, outcome, reason, billed, net, amends: amends === 1 };
    },
  );
  const findings = row.findings ? (JSON.parse(row.findings) as Finding[]) : [];
  return { ...row, findings, claims, detail: JSON.parse(row.detail) as unknown };
}

function totals(fileId: number, results: UnitResult[], sign: 1 | -1) {
  type Sum = Omit<TotalRow, 'fileId' | 'outcome'> & { outcome: TotalRow['outcome'] | 'amending' };
  const sums = new Map<string, Sum>();
  const sumOf = ({ board, upi, test }: UnitResult, outcome: Sum['outcome'], claimBoard: string | null) =>
    getOrAdd(sums, `${board} ${upi} ${test} ${outcome} ${claimBoard}`, () => {
      return { board, upi, test, outcome, claimBoard, submissions: 0, lines: 0, billed: 0, net: 0 };
    });
  for (const result of results) {
    const unit = sumOf(result, result.accepted ? 'accepted' : 'rejected', null);
    unit.submissions += 1;
    unit.lines += result.lines;
    unit.billed += result.billed;
    for (const claim of result.claims) {
      const line = sumOf(result, claim.outcome, claim.board);
      line.lines += 1;
      line.billed += claim.billed;
      line.net += claim.net;
      if (!claim.amends) continue;
      const amending = sumOf(result, 'amending', null);
      amending.lines += 1;
      amending.billed += claim.billed;
    }
  }
  return [...sums.values()].map(({ board, upi, test, outcome, claimBoard, submissions, lines, billed, net }) => {
    return [
      fileId,
      board,
      upi,
      test,
      outcome,
      claimBoard,
      ...[submissions, lines, billed, net].map((sum) => sum * sign),
    ];
  });
}
