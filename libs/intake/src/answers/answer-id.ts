import type { DatabaseService } from '#database';

/** Stored and immediate answers draw on one sequence, so that no two share a control number. */
export async function nextAnswerId(database: DatabaseService): Promise<number> {
  return (await database.prepared.one<{ id: number }>(`SELECT nextval('file_answer_ids') AS id`)).id;
}
