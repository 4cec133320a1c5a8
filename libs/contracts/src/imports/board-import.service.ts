import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { DatabaseService, Where } from '#database';
import { canonicalId, groupBy, indexBy, notFound } from '#kernel';
import { type ImportRun, type RecordChange, RecordStore, type ReferenceKind, ReferenceKindService } from '#reference';
import type { Rows, TableRow } from '#tabular';
import { BoardHistoryEntity } from '../entities/board-history.entity';
import { type Board, BOARDS } from '../entities/board.entity';
import { CATALOG_LOCK } from '../reference-checks';

@Injectable()
export class BoardImportService implements ReferenceKind<Board> {
  readonly table = BOARDS;
  readonly order = 10;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: RecordStore<Board>;

  constructor(
    private readonly database: DatabaseService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new RecordStore(database, audit, {
      record: BOARDS,
      history: BoardHistoryEntity,
      noun: 'board',
      boardOf: (row) => row.board,
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Board>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    await this.store.load(rows, run, {
      mayTouch: ({ number, values: { board } }) =>
        inScope(run.actor, { board }) || run.refuse(number, 'board', notFound(`board ${board}`)),
      accept: (changes) =>
        this.withDistinctReceivers(
          changes.filter((change) => isAllowed(change, run)),
          run,
        ),
    });
  }

  visibleTo(actor: Actor): Where {
    return whereInScope(actor, { board: 'board' });
  }

  export(actor: Actor): AsyncIterable<Board[]> {
    return this.store.stream(this.visibleTo(actor));
  }

  /** An id that two boards answer to would hand one's files to the other. */
  private async withDistinctReceivers(changes: RecordChange<Board>[], run: ImportRun): Promise<RecordChange<Board>[]> {
    const boards = indexBy(
      [...(await this.store.all(new Where())), ...changes.map((change) => change.after)],
      this.store.keyOf,
    );
    const idsOf = (board: Board): string[] => [board.board, ...board.receiverIds].map(canonicalId);
    const holders = groupBy(
      [...boards.values()].flatMap((board) => [...new Set(idsOf(board))]),
      (id) => id,
    );
    return changes.filter(({ number, after }) => {
      const shared = idsOf(after).find((id) => (holders.get(id)?.length ?? 0) > 1);
      const column = shared === canonicalId(after.board) ? 'board' : 'receiver_ids';
      return shared === undefined || run.problem(number, column, `Another board receives files as ${shared}.`);
    });
  }
}

function isAllowed({ number, before, columns }: RecordChange<Board>, run: ImportRun): boolean {
  if (!before) return run.needsState(number, 'board', 'adds a board');
  const bank = columns.find((column) => column.name.startsWith('bank_'));
  return !bank || run.needsState(number, bank.name, "changes a board's bank details");
}
