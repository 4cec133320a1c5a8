import { Injectable } from '@nestjs/common';
import { type Actor, AuditTrail } from '#access';
import { Database, Where } from '#database';
import type { Rows, TableRow } from '#tabular';
import { Catalogs } from '../catalogs';
import { DatedStore } from '../reference/dated-store';
import { inKeyBatches } from '../reference/key-batches';
import { type ReferenceKind, ReferenceKinds } from '../reference/kind';
import type { Load } from '../reference/load';
import { allPassed, CATALOG_LOCK, References } from '../reference/references';
import { type LimitRow, LIMITS } from '../tables';

/** Limits that differ in whom or what they count all apply side by side. */
const keyOf = (row: LimitRow): string =>
  [row.procedure, row.period, row.funding, row.board, row.minAge, row.maxAge].join(' ');

@Injectable()
export class LimitKind implements ReferenceKind<LimitRow> {
  readonly table = LIMITS;
  readonly order = 70;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: DatedStore<LimitRow>;

  constructor(
    private readonly database: Database,
    private readonly catalogs: Catalogs,
    audit: AuditTrail,
    kinds: ReferenceKinds,
  ) {
    this.store = new DatedStore(database, audit, {
      table: LIMITS,
      noun: 'limit',
      subject: 'procedure',
      keysOf: (row) => [keyOf(row)],
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<LimitRow>>, load: Load): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const catalog = await this.catalogs.current();
    const references = new References(catalog, load);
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
    return new Where().and('board IS NULL OR board = ?', actor.board ?? undefined);
  }

  export(actor: Actor): AsyncIterable<LimitRow[]> {
    return this.store.stream(this.visibleTo(actor));
  }
}
