import { Injectable } from '@nestjs/common';
import type { Scope } from '#access';
import { DatabaseService, type RowOf, type Statements, Where } from '#database';
import { type CalendarDate, groupBy, notFound } from '#kernel';
import { isFault } from '#x12';
import { FILE_DELIVERIES, type FileDeliveryEntity, type FileEntity, FILES, type FileStatus } from '../entities';
import { type BoardEnvelopes, type FileSummary, type ResultTotal, summarize } from './summary';
import { seesEnvelope, seesFileItself, sentBy, type FileAccess, visibleTo, within } from './visibility';

/** A file as one viewer may see it. */
export interface FileListing {
  id: number;
  name: string;
  /** Null, like the size and digest, for a provider in someone else's file. */
  sentBy: string | null;
  size: number | null;
  sha256: string | null;
  receivedOn: CalendarDate;
  receivedAt: string;
  /** An interrupted file is finished by a worker, or by sending it again. */
  status: FileStatus;
  /** False when the file, an interchange or a set was rejected. Null until it is finished. */
  accepted: boolean | null;
  /** All of it is a test, which made no claims. */
  test: boolean;
  /** The receiving boards. */
  boards: string[];
  summary: FileSummary;
}

const RECEIPT = FILE_DELIVERIES.pick('name', 'sentBy', 'receivedOn', 'receivedAt');

/**
 * The receipt is that of the first delivery from the viewer's scope, or else of the first.
 * The job is that of the latest delivery from the viewer's scope.
 */
export interface VisibleFile extends FileEntity, RowOf<typeof RECEIPT>, Pick<FileDeliveryEntity, 'status' | 'jobId'> {
  isSender: boolean;
}

const sumsOf = (column: string) =>
  ['submissions', 'lines', 'billed'].map((key) => ({ key, sum: `sum((${column}->>'${key}')::bigint)` }));

const ENVELOPE_TOTALS = `
  SELECT file_id, board, bool_and(test) AS test, bool_and(accepted AND rejected_sets = 0) AS accepted,
    ${sumsOf('tally')
      .map(({ key, sum }) => `${sum} AS ${key}`)
      .join()},
    json_build_object(${sumsOf('rejected_tally')
      .map(({ key, sum }) => `'${key}', ${sum}`)
      .join()}) AS rejected
  FROM file_interchanges WHERE file_id = ANY($1) GROUP BY file_id, board ORDER BY board`;

const RESULT_TOTALS = `
  SELECT file_id, board, upi, test, outcome, claim_board,
    sum(submissions) AS submissions, sum(lines) AS lines, sum(billed) AS billed, sum(net) AS net
  FROM file_totals WHERE file_id = ANY($1) AND outcome <> 'amending'
  GROUP BY file_id, board, upi, test, outcome, claim_board`;

export function accessOf({ board, upi }: Scope, { isSender }: VisibleFile): FileAccess {
  return { board, upi, isSender };
}

/** The one way to a file's row, so that every reader is held to its scope. */
@Injectable()
export class FileLookUpService {
  constructor(private readonly database: DatabaseService) {}

  /** Newest first. */
  find(viewer: Scope, where: Where, limit: number, statements: Statements = this.database): Promise<VisibleFile[]> {
    const isOwn = within(viewer, where, 'delivery');
    const ofFile = 'FROM file_deliveries delivery WHERE delivery.file_id = files.id';
    return statements.query<VisibleFile>(
      `SELECT ${FILES.from('files')}, first.*, state.status, ${sentBy(viewer, where)} AS is_sender,
         (SELECT job_id ${ofFile} AND ${isOwn} ORDER BY id DESC LIMIT 1) AS job_id
       FROM files,
         LATERAL (SELECT ${RECEIPT.sql} ${ofFile} ORDER BY (${isOwn}) IS NOT TRUE, id LIMIT 1) first,
         LATERAL (SELECT status ${ofFile} ORDER BY status = 'finished', id LIMIT 1) state
       WHERE ${where.sql} AND (${visibleTo(viewer, where)}) ORDER BY files.id DESC LIMIT ${limit}`,
      where.values,
    );
  }

  async get(viewer: Scope, id: number | string): Promise<VisibleFile> {
    const where = new Where().and('files.id = ?', id);
    const [row] = /^\d{1,9}$/.test(String(id)) ? await this.find(viewer, where, 1, this.database.prepared) : [];
    if (!row) throw notFound('such file');
    return row;
  }

  async listings(viewer: Scope, rows: VisibleFile[]): Promise<FileListing[]> {
    const ids = [rows.map(({ id }) => id)];
    const envelopes = groupBy(
      await this.database.prepared.query<BoardEnvelopes>(ENVELOPE_TOTALS, ids),
      (row) => row.fileId,
    );
    const totals = groupBy(await this.database.prepared.query<ResultTotal>(RESULT_TOTALS, ids), (row) => row.fileId);
    return rows.map((row) =>
      listing(accessOf(viewer, row), row, envelopes.get(row.id) ?? [], totals.get(row.id) ?? []),
    );
  }
}

function listing(
  access: FileAccess,
  row: VisibleFile,
  envelopes: BoardEnvelopes[],
  totals: ResultTotal[],
): FileListing {
  const isOwnBoard = (board: string | null) => access.board === null || board === access.board;
  const seen = envelopes.filter(({ board }) => seesEnvelope(access, board));
  const own = totals.filter(({ board, upi }) => isOwnBoard(board) && upi === access.upi);
  const seesWhole = seesFileItself(access);
  const parts = seesWhole ? seen : own;
  const fileStands = !seesWhole || (!row.refusal && !row.problems.some(isFault));
  const envelopesStand = seen.every(({ accepted, board }) => accepted && isOwnBoard(board));
  return {
    id: row.id,
    name: seesWhole ? row.name : `file-${row.id}`,
    sentBy: seesWhole ? row.sentBy : null,
    size: seesWhole ? row.size : null,
    sha256: seesWhole ? row.sha256 : null,
    receivedOn: row.receivedOn,
    receivedAt: row.receivedAt.toISOString(),
    status: row.status,
    accepted: row.status === 'finished' ? fileStands && envelopesStand : null,
    test: parts.length > 0 && parts.every(({ test }) => test),
    boards: [
      ...new Set(
        [...parts, ...(seesWhole ? totals : [])].flatMap(({ board }) => (board && isOwnBoard(board) ? [board] : [])),
      ),
    ],
    summary: summarize(access, envelopes, totals),
  };
}
