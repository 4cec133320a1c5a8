import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService, type Page, type Where } from '#database';
import { type CalendarDate, notFound, required } from '#kernel';
import {
  type Dated,
  type DatedStore,
  demand,
  type HistoryRequest,
  ImportRun,
  RecordEditService,
  type RecordView,
  type RowVersion,
  type Written,
} from '#reference';
import { Findings } from '#tabular';
import type { ConflictView } from './entities/conflict.entity';
import type { LimitView } from './entities/limit.entity';
import { ConflictImportService } from './imports/conflict-import.service';
import { LimitImportService } from './imports/limit-import.service';
import { CATALOG_LOCK } from './reference-checks';

export interface BenefitFilter extends HistoryRequest {
  /** A procedure, or `set:NAME`. */
  procedure?: string;
  /** Only rows that cover this day. */
  on?: CalendarDate;
}

const COVERS = `daterange(from_date, to_date, '[]') @> ?::date`;

/** Limits and conflicts, as staff look them up and set them. Setting one answers with those now in force beside it. */
@Injectable()
export class BenefitTermsService {
  constructor(
    private readonly database: DatabaseService,
    private readonly editor: RecordEditService,
    private readonly limitImport: LimitImportService,
    private readonly conflictImport: ConflictImportService,
  ) {}

  limits(actor: Actor, filter: BenefitFilter): Promise<Page<LimitView>> {
    const where = this.limitImport
      .visibleTo(actor)
      .andIfGiven('upper(procedure) = upper(?)', filter.procedure)
      .andIfGiven(COVERS, filter.on);
    return this.limitImport.store.page(where, filter);
  }

  setLimit(actor: Actor, fields: object): Promise<Written<Page<LimitView>>> {
    return this.editor.lay(actor, this.limitImport, fields, ({ procedure }) => this.limits(actor, { procedure }));
  }

  withdrawLimit(actor: Actor, id: number): Promise<LimitView> {
    const { store } = this.limitImport;
    return this.withdraw(actor, 'limit', id, () => this.limitImport.visibleTo(actor), store);
  }

  /** `procedure` may be on either side. */
  conflicts(actor: Actor, filter: BenefitFilter): Promise<Page<ConflictView>> {
    const where = this.conflictImport
      .visibleTo(actor)
      .andIfGiven('upper(?) IN (upper(procedure), upper(other))', filter.procedure)
      .andIfGiven(COVERS, filter.on);
    return this.conflictImport.store.page(where, filter);
  }

  setConflict(actor: Actor, fields: object): Promise<Written<Page<ConflictView>>> {
    return this.editor.lay(actor, this.conflictImport, fields, ({ procedure }) => this.conflicts(actor, { procedure }));
  }

  withdrawConflict(actor: Actor, id: number): Promise<ConflictView> {
    const { store } = this.conflictImport;
    return this.withdraw(actor, 'conflict', id, () => this.conflictImport.visibleTo(actor), store);
  }

  /** Takes a row that was entered by mistake out of force, with nothing in its place. */
  private withdraw<Row extends Dated & { board: string | null }>(
    actor: Actor,
    noun: string,
    id: number,
    visible: () => Where,
    store: DatedStore<Row>,
  ): Promise<RecordView<Row & RowVersion>> {
    demand(actor, 'contracts.write');
    return this.database.transaction(async () => {
      await this.database.lock(CATALOG_LOCK);
      const [row] = await store.inForce(visible().and('id = ?', id));
      if (!row) throw notFound(`${noun} ${id} in force`);
      if (row.board === null)
        new ImportRun(actor, new Findings(null)).needsState(1, null, `withdraws a ${noun} for every board`);
      await store.write({ superseded: [row], added: [] }, actor, () => row.board);
      return required((await store.page(visible().and('id = ?', id), { history: true })).items[0], `the ${noun}`);
    });
  }
}
