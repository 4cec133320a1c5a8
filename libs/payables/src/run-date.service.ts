import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { PostingService } from '#claims';
import { type Board, CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { addDays, type CalendarDate, Clock, Refusal } from '#kernel';
import { boardsToRun } from './board-run';
import { MOST_DAYS_AHEAD } from './checks-file';

/** Keeps a board's runs in order of date, so that a closed period stays as it was reported. */
@Injectable()
export class RunDateService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly postings: PostingService,
    private readonly clock: Clock,
  ) {}

  /** The boards that a step is for. It is refused for all of them if one has had a later run. */
  async boardsToRunToday(actor: Actor, board: string | undefined): Promise<Board[]> {
    const boards = boardsToRun(actor, await this.catalogs.current(), board);
    for (const each of boards) await this.refuseBackdating(each.board);
    return boards;
  }

  async refuseBackdating(board: string): Promise<void> {
    const today = this.clock.today();
    // A run under a mistyped year must not stop the runs on the real date until that year comes.
    const until = today === new Clock().today() ? addDays(today, MOST_DAYS_AHEAD) : null;
    const { last } = await this.database.one<{ last: CalendarDate | null }>(
      `SELECT greatest($3::date, max(register_date)) AS last FROM payments
       WHERE board = $1 AND void_date IS NULL AND register_date <= coalesce($2, register_date)`,
      [board, until, await this.postings.lastPostDate(board, until)],
    );
    if (last === null || last <= today) return;
    throw new Refusal('BACKDATED', `Board ${board} was last run on ${last}, so a run cannot be dated ${today}.`);
  }
}
