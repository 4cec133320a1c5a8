import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope, whereInScope } from '#access';
import { DatabaseService, type Page, type PageRequest, type Where } from '#database';
import {
  type ImportRun,
  RecordEditService,
  RecordStore,
  type ReferenceKind,
  ReferenceKindService,
  type Written,
} from '#reference';
import type { Rows, TableRow } from '#tabular';
import { CatalogService } from '../catalog.service';
import { type Fund, FundHistoryEntity, FUNDS } from '../entities/fund.entity';
import { CATALOG_LOCK, ReferenceChecks } from '../reference-checks';

@Injectable()
export class FundImportService implements ReferenceKind<Fund> {
  readonly table = FUNDS;
  readonly order = 25;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: RecordStore<Fund>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly editor: RecordEditService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    const shape = { record: FUNDS, history: FundHistoryEntity, noun: 'fund', boardOf: (row: Fund) => row.board };
    this.store = new RecordStore(database, audit, shape);
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Fund>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const references = new ReferenceChecks(await this.catalogs.current(), run);
    await this.store.load(rows, run, {
      mayTouch: ({ number, values }, stored) => {
        if (!references.board(number, values.board)) return false;
        if (!stored || stored.board === values.board) return true;
        const holder = inScope(run.actor, stored) ? `Board ${stored.board}` : 'Another board';
        return run.problem(number, 'fund', `${holder} has a fund ${values.fund}. Give this one a code of its own.`);
      },
      accept: (changes) => changes,
    });
  }

  visibleTo(actor: Actor): Where {
    return whereInScope(actor, { board: 'board' });
  }

  export(actor: Actor): AsyncIterable<Fund[]> {
    return this.store.stream(this.visibleTo(actor));
  }

  list(actor: Actor, filter: PageRequest & { board?: string }): Promise<Page<Fund>> {
    return this.store.page(this.visibleTo(actor).andIfGiven('board = ?', filter.board), filter);
  }

  add(actor: Actor, fields: object): Promise<Written<Fund>> {
    return this.editor.add(actor, this, fields, ({ fund }) => this.store.get(this.visibleTo(actor), fund));
  }

  async edit(actor: Actor, fund: string, fields: object): Promise<Written<Fund>> {
    const show = () => this.store.get(this.visibleTo(actor), fund);
    return this.editor.edit(actor, this, await show(), fields, show);
  }
}
