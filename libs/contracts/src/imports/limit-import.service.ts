import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import type { Rows, TableRow } from '#tabular';
import { CatalogService } from '../catalog.service';
import { DatedStore, type ImportRun, inKeyBatches, type ReferenceKind, ReferenceKindService } from '#reference';
import { allPassed, CATALOG_LOCK, ReferenceChecks } from '../reference-checks';
import { type LimitRow, LIMITS } from '../tables';

/** Limits that differ in whom or what they count all apply side by side. */
const keyOf = (row: LimitRow): string =>
  [row.procedure, row.period, row.funding, row.board, row.minAge, row.maxAge].join(' ');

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
    this.store = new DatedStore(database, audit, {
      table: LIMITS,
      noun: 'limit',
      subject: 'procedure',
      keysOf: (row) => [keyOf(row)],
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<LimitRow>>, load: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const catalog = await this.catalogs.current();
    const references = new ReferenceChecks(catalog, load);
    for await (const batch of inKeyBatches(this.database, rows, { keyOf })) {
      const good = batch.filter(({ number, values: { procedure, board } }) =>
        allPassed(
          references.procedure(number, procedure),
          board === null
            ? load.needsState(number, 'board', 'sets a limit for every board')
            : references.board(number, board),
        ),
      );
      await this.store.write(this.store.lay(catalog.rows.limits, good, load), load.actor, (row) => row.board);
    }
  }

  visibleTo(actor: Actor): Where {
    return new Where().andWithin('board IS NULL OR board = ?', actor.board);
  }

  export(actor: Actor): AsyncIterable<LimitRow[]> {
    return this.store.stream(this.visibleTo(actor));
  }
}
