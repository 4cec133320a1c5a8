import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { CATALOG_LOCK, CatalogService, ReferenceChecks } from '#contracts';
import { type RecordChange, type ImportRun, RecordStore, type ReferenceKind, ReferenceKindService } from '#reference';
import { DatabaseService, type Where } from '#database';
import { notFound } from '#kernel';
import type { Rows, TableRow } from '#tabular';
import type { Plan } from '../records';
import { PLANS } from '../tables';

@Injectable()
export class PlanImportService implements ReferenceKind<Plan> {
  readonly table = PLANS;
  readonly order = 20;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: RecordStore<Plan>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new RecordStore(database, audit, {
      table: PLANS,
      key: 'plan',
      noun: 'plan',
      boardOf: (row) => row.board,
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Plan>>, load: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const references = new ReferenceChecks(await this.catalogs.current(), load);
    const keepsBoard = ({ number, before, after }: RecordChange<Plan>): boolean =>
      !before ||
      before.board === after.board ||
      load.needsState(number, 'board', 'moves a plan and its members to another board');
    await this.store.load(rows, load, {
      mayTouch: ({ number }, stored) =>
        !stored ||
        inScope(load.actor, stored) ||
        load.refuse(number, 'plan', notFound(`plan ${stored.plan} of your board`)),
      accept: (changes) =>
        changes.filter((change) => references.board(change.number, change.after.board) && keepsBoard(change)),
    });
  }

  visibleTo(actor: Actor): Where {
    return whereInScope(actor, { board: 'board' });
  }

  export(actor: Actor): AsyncIterable<Plan[]> {
    return this.store.stream(this.visibleTo(actor));
  }
}
