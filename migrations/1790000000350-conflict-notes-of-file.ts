import { SqlMigration } from '#database';

/** Every file looks for its own notes, however long the worklist of conflicts is. */
export class ConflictNotesOfFile1790000000350 extends SqlMigration {
  protected readonly sql = 'CREATE INDEX ON conflict_notes (file_id) WHERE file_id IS NOT NULL';
}
