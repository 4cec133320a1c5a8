import type { DatabaseService, RowOf } from '#database';
import { type CalendarDate, groupBy } from '#kernel';
import type { EnrollmentRecord } from '#x12';
import { FILE_RESULTS, type FileResultEntity } from '../entities';

const TAKEN = FILE_RESULTS.pick('reference', 'fileId', 'segment', 'detail');

/** What is stored with the result of an 834's record. */
export interface EnrollmentDetail extends Pick<EnrollmentRecord, 'applies' | 'createdOn'> {
  /** The day on which a full file lists everyone, and null in a file of changes. */
  listsOn: CalendarDate | null;
}

interface Place {
  createdOn: CalendarDate | null;
  fileId: number;
  segment: number;
}

/** A file that is sent again has its rejected records tried again. These are those that would undo a later one. */
export async function overtaken<Item extends EnrollmentRecord & { segment: number }>(
  database: DatabaseService,
  fileId: number,
  records: Item[],
): Promise<Set<Item>> {
  const tried = await database.query<Pick<FileResultEntity, 'segment'>>(
    'SELECT segment FROM file_results WHERE file_id = $1 AND segment = ANY($2)',
    [fileId, records.map(({ segment }) => segment)],
  );
  const segments = new Set(tried.map(({ segment }) => segment));
  const retried = records.filter(({ applies, segment }) => applies && segments.has(segment));
  if (retried.length === 0) return new Set();

  const rows = await database.query<RowOf<typeof TAKEN>>(
    `SELECT ${TAKEN.sql} FROM file_sets JOIN file_results USING (file_id, interchange)
     WHERE transaction = '834' AND set_ordinal = ordinal AND file_results.accepted AND NOT test AND reference = ANY($1)`,
    [retried.map(({ uci }) => uci)],
  );
  const taken = rows.map((row) => ({ ...row, ...(JSON.parse(row.detail) as EnrollmentDetail) }));
  const byMember = groupBy(taken, ({ reference }) => reference);
  return new Set(
    retried.filter((record) =>
      byMember.get(record.uci)?.some((other) => other.applies && follows(other, { ...record, fileId })),
    ),
  );
}

/** By the sender's date first, since a change that arrived before its add is rightly sent again. */
function follows(one: Place, other: Place): boolean {
  const byDate = (one.createdOn ?? '').localeCompare(other.createdOn ?? '');
  return (byDate || one.fileId - other.fileId || one.segment - other.segment) > 0;
}
