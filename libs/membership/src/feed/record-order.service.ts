import { Injectable } from '@nestjs/common';
import { columnsOf, DatabaseService } from '#database';
import { indexBy, Refusal } from '#kernel';
import type { Enrollment } from '../enrollment.service';
import { EnrollmentRevisionEntity } from '../entities/enrollment-revision.entity';

/** An 834 record's place in the order: by when its sender made the set, then by arrival. */
export type RecordPlace = Omit<EnrollmentRevisionEntity, 'uci'>;

const REVISIONS = columnsOf(EnrollmentRevisionEntity);

/** Keeps an old 834 record from undoing a newer one. The caller holds the lock on enrolling. */
@Injectable()
export class RecordOrderService {
  constructor(private readonly database: DatabaseService) {}

  /** By UCI, the place of the last record that was applied under it. */
  async lastApplied(ucis: readonly string[]): Promise<Map<string, RecordPlace>> {
    const sql = `SELECT ${REVISIONS.sql} FROM enrollment_revisions WHERE uci = ANY($1)`;
    return indexBy(await this.database.query<EnrollmentRevisionEntity>(sql, [ucis]), ({ uci }) => uci);
  }

  /** At most one for each UCI. */
  async noteApplied(applied: EnrollmentRevisionEntity[]): Promise<void> {
    await this.database.execute('DELETE FROM enrollment_revisions WHERE uci = ANY($1)', [
      applied.map(({ uci }) => uci),
    ]);
    await this.database.copy(REVISIONS, applied);
  }
}

export function refuseOvertaken(place: RecordPlace, member: Enrollment, last: ReadonlyMap<string, RecordPlace>): void {
  const applied = [member.uci, ...member.aliases].flatMap((uci) => last.get(uci) ?? []);
  if (!applied.some((other) => follows(other, place))) return;
  const made = place.madeAt.replace('T', ' at ');
  throw new Refusal(
    'OVERTAKEN',
    `This record counts as made on ${made}, and a later one has been applied to the member. If it still holds, send it in a new file.`,
  );
}

function follows(one: RecordPlace, other: RecordPlace): boolean {
  if (one.madeAt !== other.madeAt) return one.madeAt > other.madeAt;
  return (one.fileId - other.fileId || one.segment - other.segment) > 0;
}
