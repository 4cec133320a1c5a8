import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { CATALOG_LOCK, CatalogService, ReferenceChecks } from '#contracts';
import { DatabaseService, type Where } from '#database';
import { notFound } from '#kernel';
import { differingTerms, type ImportRun, type ReferenceKind, ReferenceKindService, VersionStore } from '#reference';
import type { Rows, TableRow } from '#tabular';
import { PlanHistoryEntity } from '../entities/plan-history.entity';
import { DATED_PLAN_TERMS, type PlanRow, PLANS, PlanVersionEntity } from '../entities/plan.entity';

@Injectable()
export class PlanImportService implements ReferenceKind<PlanRow> {
  readonly table = PLANS;
  readonly order = 20;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: VersionStore<PlanRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new VersionStore(database, audit, {
      record: PLANS,
      later: PlanVersionEntity,
      history: PlanHistoryEntity,
      noun: 'plan',
      boardOf: (row) => row.board,
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<PlanRow>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const references = new ReferenceChecks(await this.catalogs.current(), run);
    const keepsBoard = (number: number, after: PlanRow, before: PlanRow | undefined): boolean =>
      !before ||
      before.board === after.board ||
      run.needsState(number, 'board', 'moves a plan and its members to another board');
    await this.store.load(rows, run, {
      mayTouch: ({ number }, stored) =>
        !stored ||
        inScope(run.actor, stored) ||
        run.refuse(number, 'plan', notFound(`plan ${stored.plan} of your board`)),
      accept: (number, version, [before], versions) =>
        references.board(number, version.board) &&
        datesOnlyTerms(number, version, versions, run) &&
        keepsBoard(number, version, before),
    });
  }

  visibleTo(actor: Actor): Where {
    return whereInScope(actor, { board: 'board' });
  }

  export(actor: Actor): AsyncIterable<PlanRow[]> {
    return this.store.stream(this.visibleTo(actor));
  }
}

function datesOnlyTerms(number: number, version: PlanRow, versions: readonly PlanRow[], run: ImportRun): boolean {
  const fixed = versions
    .flatMap((other) => differingTerms(PLANS, version, other))
    .find(({ key }) => !DATED_PLAN_TERMS.some((term) => term === key));
  const message =
    'Only the copay and deductible can change from a date. Leave from empty to change this for all dates, or add a plan and give its members new spans.';
  return !fixed || run.problem(number, fixed.name, message);
}
