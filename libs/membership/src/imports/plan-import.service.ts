import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { CATALOG_LOCK, CatalogService, ReferenceChecks } from '#contracts';
import { DatabaseService, type Where } from '#database';
import { notFound } from '#kernel';
import { type RecordChange, type ImportRun, RecordStore, type ReferenceKind, ReferenceKindService } from '#reference';
import type { Rows, TableRow } from '#tabular';
import { PlanHistoryEntity } from '../entities/plan-history.entity';
import { type Plan, PLANS } from '../entities/plan.entity';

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
      record: PLANS,
      history: PlanHistoryEntity,
      noun: 'plan',
      boardOf: (row) => row.board,
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Plan>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const references = new ReferenceChecks(await this.catalogs.current(), run);
    const keepsBoard = ({ number, before, after }: RecordChange<Plan>): boolean =>
      !before ||
      before.board === after.board ||
      run.needsState(number, 'board', 'moves a plan and its members to another board');
    await this.store.load(rows, run, {
      mayTouch: ({ number }, stored) =>
        !stored ||
        inScope(run.actor, stored) ||
        run.refuse(number, 'plan', notFound(`plan ${stored.plan} of your board`)),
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
