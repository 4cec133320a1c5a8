import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { CATALOG_LOCK } from '#contracts';
import { DatabaseService, type Page } from '#database';
import { type CalendarDate, notFound, required } from '#kernel';
import { demand, type HistoryRequest, RecordEditService, type Written } from '#reference';
import type { FeeBandView } from './entities/fee-scale.entity';
import { FeeScaleImportService } from './imports/fee-scale-import.service';

export interface FeeScaleFilter extends HistoryRequest {
  board?: string;
  household?: number;
  /** Only bands that cover this day. */
  on?: CalendarDate;
}

/** The bands of the boards' sliding fee scales, as staff look them up and set them. */
@Injectable()
export class FeeScaleService {
  constructor(
    private readonly database: DatabaseService,
    private readonly editor: RecordEditService,
    private readonly scales: FeeScaleImportService,
  ) {}

  list(actor: Actor, filter: FeeScaleFilter): Promise<Page<FeeBandView>> {
    const where = this.scales
      .visibleTo(actor)
      .andIfGiven('board = ?', filter.board)
      .andIfGiven('household = ?', filter.household)
      .andIfGiven(`daterange(from_date, to_date, '[]') @> ?::date`, filter.on);
    return this.scales.store.page(where, filter);
  }

  /** Answers with the bands now in force for that size of household. */
  set(actor: Actor, fields: object): Promise<Written<Page<FeeBandView>>> {
    return this.editor.lay(actor, this.scales, fields, ({ board, household }) =>
      this.list(actor, { board, household }),
    );
  }

  /** Takes a band that was entered by mistake out of force, with nothing in its place. */
  withdraw(actor: Actor, id: number): Promise<FeeBandView> {
    const { store, permissions } = this.scales;
    demand(actor, permissions.write);
    const named = () => this.scales.visibleTo(actor).and('id = ?', id);
    return this.database.transaction(async () => {
      await this.database.lock(CATALOG_LOCK);
      const [band] = await store.inForce(named());
      if (!band) throw notFound(`fee scale band ${id} in force`);
      await store.write({ superseded: [band], added: [] }, actor, () => band.board);
      return required((await store.page(named(), { history: true })).items[0], 'the band');
    });
  }
}
