import type { Cents } from '#kernel';
import type { ClaimStatus } from '#x12';
import type { FileResultEntity, LineOutcome } from '../entities';

/** An error rejects its unit. A warning changes nothing. */
export interface UnitFinding {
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
  /** The paying line that it warns of, which a replacement or void withdrew without listing it. */
  unlisted?: Pick<LineResult, 'board' | 'billed' | 'net'>;
}

/** What became of a service line at intake. */
export interface LineResult {
  claimNumber: string | null;
  lineControlNumber: string | null;
  board: string;
  outcome: LineOutcome;
  reason: string | null;
  billed: Cents;
  net: Cents;
  /** It replaces or voids an earlier line, so the ledger has no more lines for it. */
  amends: boolean;
  /** The passing number of a test's line, where a later line may yet change it. */
  testNumber?: string;
}

/** What became of a unit: a CLM, an INS, an inquiry. */
export interface UnitResult<Detail = unknown> extends Omit<
  FileResultEntity,
  'fileId' | 'findings' | 'claims' | 'detail'
> {
  findings: UnitFinding[];
  claims: LineResult[];
  detail: Detail;
}

type PackedLine = [string | null, string | null, string, LineOutcome, string | null, Cents, Cents, (0 | 1)?, string?];

/** A million lines are stored, so each is an array and not an object with its names. */
export function packResult(fileId: number, result: UnitResult): FileResultEntity {
  const findings = result.findings.length > 0 ? JSON.stringify(result.findings) : null;
  const claims = result.claims.map((line): PackedLine => [
    line.claimNumber,
    line.lineControlNumber,
    line.board,
    line.outcome,
    line.reason,
    line.billed,
    line.net,
    ...tailOf(line),
  ]);
  return { ...result, fileId, findings, claims: JSON.stringify(claims), detail: JSON.stringify(result.detail ?? null) };
}

function tailOf({ amends, testNumber }: LineResult): [] | [1] | [0 | 1, string] {
  return testNumber === undefined ? (amends ? [1] : []) : [amends ? 1 : 0, testNumber];
}

export function unpackResult(row: Omit<FileResultEntity, 'fileId'>): UnitResult {
  const claims = (JSON.parse(row.claims) as PackedLine[]).map(
    ([claimNumber, lineControlNumber, board, outcome, reason, billed, net, amends, testNumber]): LineResult => {
      const line = { claimNumber, lineControlNumber, board, outcome, reason, billed, net, amends: amends === 1 };
      return testNumber === undefined ? line : { ...line, testNumber };
    },
  );
  const findings = row.findings ? (JSON.parse(row.findings) as UnitFinding[]) : [];
  return { ...row, findings, claims, detail: JSON.parse(row.detail) as unknown };
}
