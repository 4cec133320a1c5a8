import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { DatabaseService, type RowOf, type Where } from '#database';
import { getOrAdd, negate, NO_CENTS, plus } from '#kernel';
import { FILE_RESULTS, FILE_TOTALS, FileResultEntity, type FileTotalEntity } from '../entities';
import { packResult, type UnitResult, unpackResult } from './unit-result';

const READ = FILE_RESULTS.omit('fileId');
const SELECT = `SELECT ${READ.sql} FROM file_results`;

type Row = RowOf<typeof READ>;

@Injectable()
export class FileResultService {
  constructor(private readonly database: DatabaseService) {}

  async between(fileId: number, first: number, last: number): Promise<Map<number, UnitResult>> {
    const sql = `${SELECT} WHERE file_id = $1 AND segment BETWEEN $2 AND $3`;
    const rows = await this.database.prepared.query<Row>(sql, [fileId, first, last]);
    return new Map(rows.map((row) => [row.segment, unpackResult(row)]));
  }

  /** In file order. */
  async *stream(where: Where): AsyncGenerator<UnitResult[]> {
    const sql = `${SELECT} WHERE ${where.sql} ORDER BY segment`;
    for await (const rows of this.database.streamShort<Row>(sql, where.values, 1000)) yield rows.map(unpackResult);
  }

  /** Writes those that differ from what is stored, with their totals. Call it under the file's batch lock. */
  async save(fileId: number, results: UnitResult[], stored: ReadonlyMap<number, UnitResult>): Promise<void> {
    const asStored = (result: UnitResult) => JSON.stringify(FILE_RESULTS.cells(packResult(fileId, result)));
    const replaced: UnitResult[] = [];
    const changed = results.filter((result) => {
      const before = stored.get(result.segment);
      if (before && asStored(before) === asStored(result)) return false;
      if (before) replaced.push(before);
      return true;
    });
    if (changed.length === 0) return;
    if (replaced.length > 0) {
      const segments = replaced.map(({ segment }) => segment);
      await this.database.repository(FileResultEntity).delete({ fileId, segment: Any(segments) });
    }
    const rows = changed.map((result) => packResult(fileId, result));
    await this.database.copy(FILE_RESULTS, rows);
    await this.database.copy(FILE_TOTALS, [...totalsOf(fileId, changed), ...totalsOf(fileId, replaced).map(negated)]);
    await this.database.prepared.execute('UPDATE files SET revision = revision + 1 WHERE id = $1', [fileId]);
  }
}

function totalsOf(fileId: number, results: UnitResult[]): FileTotalEntity[] {
  const sums = new Map<string, FileTotalEntity>();
  const sumOf = ({ board, upi, test }: UnitResult, outcome: FileTotalEntity['outcome'], claimBoard: string | null) =>
    getOrAdd(sums, `${board} ${upi} ${test} ${outcome} ${claimBoard}`, () => {
      return {
        fileId,
        board,
        upi,
        test,
        outcome,
        claimBoard,
        submissions: 0,
        lines: 0,
        billed: NO_CENTS,
        net: NO_CENTS,
      };
    });
  for (const result of results) {
    const unit = sumOf(result, result.accepted ? 'accepted' : 'rejected', null);
    unit.submissions += 1;
    unit.lines += result.lines;
    unit.billed = plus(unit.billed, result.billed);
    for (const claim of result.claims) {
      addLine(sumOf(result, claim.outcome, claim.board), claim);
      if (claim.amends) addLine(sumOf(result, 'amending', null), { billed: claim.billed, net: NO_CENTS });
    }
    for (const { unlisted } of result.findings)
      if (unlisted) addLine(sumOf(result, 'unlisted', unlisted.board), unlisted);
  }
  return [...sums.values()];
}

function addLine(total: FileTotalEntity, { billed, net }: Pick<FileTotalEntity, 'billed' | 'net'>): void {
  total.lines += 1;
  total.billed = plus(total.billed, billed);
  total.net = plus(total.net, net);
}

function negated(total: FileTotalEntity): FileTotalEntity {
  const { submissions, lines, billed, net } = total;
  return { ...total, submissions: negate(submissions), lines: negate(lines), billed: negate(billed), net: negate(net) };
}
