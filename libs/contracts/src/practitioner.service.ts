import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type Page, Where } from '#database';
import { required } from '#kernel';
import { type HistoryRequest, RecordEditService, type Written } from '#reference';
import type { PractitionerView } from './entities/practitioner.entity';
import { PractitionerImportService } from './imports/practitioner-import.service';

export interface PractitionerFilter extends HistoryRequest {
  /** An NPI, or part of a last name. */
  search?: string;
  /** Those for this provider, and those for any. */
  upi?: string;
}

/** Practitioners, as staff look them up and set them. */
@Injectable()
export class PractitionerService {
  constructor(
    private readonly editor: RecordEditService,
    private readonly practitionerImport: PractitionerImportService,
  ) {}

  list(filter: PractitionerFilter): Promise<Page<PractitionerView>> {
    const where = new Where()
      .andIfGiven('npi = ? OR strpos(lower(last_name), lower(?)) > 0', filter.search)
      .andIfGiven('upi IS NULL OR upi = ?', filter.upi);
    return this.practitionerImport.store.page(where, filter);
  }

  set(actor: Actor, fields: object): Promise<Written<Page<PractitionerView>>> {
    return this.editor.lay(actor, this.practitionerImport, fields, ({ npi }) => this.list({ search: npi }));
  }

  async withdraw(actor: Actor, id: number): Promise<PractitionerView> {
    await this.practitionerImport.withdraw(actor, id);
    const { items } = await this.practitionerImport.store.page(new Where().and('id = ?', id), { history: true });
    return required(items[0], 'the withdrawn row');
  }
}
