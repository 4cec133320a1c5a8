import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { PostingService, type Selection } from '#claims';
import { type Board, CatalogService } from '#contracts';
import { ConflictListService } from '#corrections';
import { DatabaseService } from '#database';
import { type CalendarDate, Clock, formatMoney, sum } from '#kernel';
import { type BoardRunOptions, boardsToRun, forEachProvider, type Trouble, troubleOf } from './board-run';
import { PayeeChangeService } from './payee-change.service';
import { RunDateService } from './run-date.service';

export interface FinalizedProvider {
  board: string;
  upi: string;
  claims: number;
  reversals: number;
  net: string;
  waiting: { why: string; rows: number; net: string }[];
}

export interface FinalizeResult {
  preview: boolean;
  postDate: CalendarDate;
  claims: number;
  reversals: number;
  net: string;
  providers: FinalizedProvider[];
  /** Where the register will take one payee's debt from another. */
  warnings: string[];
  troubles: Trouble[];
}

/** APUPD: `U` to `F`, one provider at a time. */
@Injectable()
export class FinalizationService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly postings: PostingService,
    private readonly conflicts: ConflictListService,
    private readonly runDates: RunDateService,
    private readonly payeeChanges: PayeeChangeService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  async finalize(
    actor: Actor,
    options: BoardRunOptions & { preview?: boolean | undefined } = {},
  ): Promise<FinalizeResult> {
    const { preview = false } = options;
    const postDate = this.clock.today();
    const accounts: { board: Board; upi: string }[] = [];
    const warnings: string[] = [];
    const boards = preview
      ? boardsToRun(actor, await this.catalogs.current(), options.board)
      : await this.runDates.boardsToRunToday(actor, options.board);
    for (const board of boards) {
      await this.conflicts.confirmAll(actor, board.board);
      warnings.push(...(await this.payeeChanges.warnings(board.board)).values());
      for (const upi of await this.postings.providersWithUnposted(board.board)) accounts.push({ board, upi });
    }
    const troubles: Trouble[] = [];
    const outcomes = await forEachProvider(accounts, 'Finalizing', options, async ({ board, upi }) => {
      const account = { board: board.board, upi };
      try {
        const work = preview ? this.postings.preview(board, upi, postDate) : this.post(actor, board, upi, postDate);
        return [{ ...account, ...(await work) }];
      } catch (error) {
        troubles.push(troubleOf(account, error));
        return [];
      }
    });
    const done = outcomes.flat();
    const total = <Name extends 'claims' | 'reversals' | 'net'>(name: Name) => sum(done.map((each) => each[name]));
    const providers = done.map((each) => ({
      ...each,
      net: formatMoney(each.net),
      waiting: each.waiting.map((waiting) => ({ ...waiting, net: formatMoney(waiting.net) })),
    }));
    const totals = { claims: total('claims'), reversals: total('reversals'), net: formatMoney(total('net')) };
    return { preview, postDate, ...totals, providers, warnings, troubles };
  }

  private post(actor: Actor, board: Board, upi: string, date: CalendarDate): Promise<Selection> {
    return this.database.transaction(async () => {
      const selection = await this.postings.finalize(board, upi, date);
      const { claims, reversals, net } = selection;
      if (claims + reversals === 0) return selection;
      const details = { claims, reversals, net: formatMoney(net) };
      await this.audit.record(actor, { action: 'claims.finalize', subject: upi, board: board.board, details });
      return selection;
    });
  }
}
