import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import { DatedStore, type ImportRun, inKeyBatches, type ReferenceKind, ReferenceKindService } from '#reference';
import type { Rows, TableRow } from '#tabular';
import { CatalogService } from '../catalog.service';
import { type LimitRow, LIMITS } from '../entities/limit.entity';
import { allPassed, CATALOG_LOCK, ReferenceChecks } from '../reference-checks';

@Injectable()
export class LimitImportService implements ReferenceKind<LimitRow> {
  readonly table = LIMITS;
  readonly order = 70;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: DatedStore<LimitRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new DatedStore(database, audit, { record: LIMITS, noun: 'limit', subject: 'procedure' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<LimitRow>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const catalog = await this.catalogs.current();
    const references = new ReferenceChecks(catalog, run);
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (row) => LIMITS.rivalKey(row) })) {
      const good = batch.filter(({ number, values: { procedure, board } }) =>
        allPassed(
          references.procedure(number, procedure),
          board === null
            ? run.needsState(number, 'board', 'sets a limit for every board')
            : references.board(number, board),
        ),
      );
      await this.store.write(this.store.lay(catalog.rows.limits, good, run), run.actor, (row) => row.board);
    }
  }

  visibleTo(actor: Actor): Where {
    return new Where().andWithin('board IS NULL OR board = ?', actor.board);
  }

  export(actor: Actor): AsyncIterable<LimitRow[]> {
    return this.store.stream(this.visibleTo(actor));
  }
}
