import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService, type Page, Where } from '#database';
import { required } from '#kernel';
import { type HistoryRequest, RecordEditService, type Written } from '#reference';
import { PackedSetEntity } from './entities/packed-set.entity';
import type { SetCodeView } from './entities/set-code.entity';
import { CodeSetImportService } from './imports/code-set-import.service';

export interface CodeSetView {
  set: string;
  /** How many rows are in force. */
  codes: number;
  /** Only the state, or the board that made it, changes a set. */
  madeByYourBoard: boolean;
}

export interface SetCodeFilter extends HistoryRequest {
  set?: string;
  /** The start of a code. */
  code?: string;
}

/** Code sets, as staff look them up and set them. */
@Injectable()
export class CodeSetService {
  constructor(
    private readonly database: DatabaseService,
    private readonly editor: RecordEditService,
    private readonly setImport: CodeSetImportService,
  ) {}

  async sets(actor: Actor): Promise<Page<CodeSetView>> {
    const sets = await this.database
      .repository(PackedSetEntity)
      .find({ select: { set: true, codes: true, board: true }, order: { set: 'ASC' } });
    const items = sets.map(({ set, codes, board }) => ({
      set,
      codes,
      madeByYourBoard: board !== null && board === actor.board,
    }));
    return { items, next: null };
  }

  codes(filter: SetCodeFilter): Promise<Page<SetCodeView>> {
    const where = new Where()
      .andIfGiven('set = ?', filter.set)
      .andIfGiven('starts_with(code, ?)', filter.code?.replaceAll('.', ''));
    return this.setImport.store.page(where, filter);
  }

  setCode(actor: Actor, fields: object): Promise<Written<Page<SetCodeView>>> {
    return this.editor.lay(actor, this.setImport, fields, ({ set, code }) =>
      this.setImport.store.page(new Where().and('set = ? AND code = ?', set, code), {}),
    );
  }

  async withdrawCode(actor: Actor, id: number): Promise<SetCodeView> {
    await this.setImport.withdraw(actor, id);
    const { items } = await this.setImport.store.page(new Where().and('id = ?', id), { history: true });
    return required(items[0], 'the withdrawn row');
  }
}
