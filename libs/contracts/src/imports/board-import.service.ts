import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { DatabaseService, Where } from '#database';
import { canonicalId, indexBy, notFound } from '#kernel';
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
        this.withSoundReceivers(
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

  /** A board's code is its own. A shared receiver id lets each see files meant for the other, so the state must agree. */
  private async withSoundReceivers(changes: RecordChange<Board>[], run: ImportRun): Promise<RecordChange<Board>[]> {
    const boards = indexBy(
      [...(await this.store.all(new Where())), ...changes.map((change) => change.after)],
      this.store.keyOf,
    );
    const idsOf = (board: Board): string[] => [board.board, ...board.receiverIds].map(canonicalId);
    return changes.filter(({ number, before, after }) => {
      const others = [...boards.values()].filter((other) => other !== after);
      const taken = idsOf(after).find((id, at) =>
        others.some((other) => (at === 0 ? idsOf(other).includes(id) : canonicalId(other.board) === id)),
      );
      const column = taken === canonicalId(after.board) ? 'board' : 'receiver_ids';
      if (taken !== undefined) return run.problem(number, column, `Another board receives files as ${taken}.`);
      const added = idsOf(after).filter((id) => !before || !idsOf(before).includes(id));
      const shared = added.find((id) => others.some((other) => idsOf(other).includes(id)));
      if (shared === undefined) return true;
      run.findings.warn(
        number,
        column,
        `Another board has ${shared} too. A claim goes to the member's board among them.`,
      );
      return run.needsState(number, column, `lets boards share the receiver id ${shared}`);
    });
  }
}

function isAllowed({ number, before, columns }: RecordChange<Board>, run: ImportRun): boolean {
  if (!before) return run.needsState(number, 'board', 'adds a board');
  const bank = columns.find((column) => column.name.startsWith('bank_'));
  return !bank || run.needsState(number, bank.name, "changes a board's bank details");
}
