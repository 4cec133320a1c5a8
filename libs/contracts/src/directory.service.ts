import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type Page, type PageRequest, Where } from '#database';
import { canonicalId } from '#kernel';
import { BoardImportService } from './imports/board-import.service';
import { ProcedureImportService } from './imports/procedure-import.service';
import { ProviderImportService } from './imports/provider-import.service';
import type { Board, Procedure, Provider } from './records';
import { type FormerRecord, RecordEditService, type Written } from '#reference';
import { boardView, providerView } from './views';

export interface SearchRequest extends PageRequest {
  search?: string;
}

const contains = (column: string): string => `strpos(lower(${column}), lower(?)) > 0`;

/** Boards, providers and procedures, as staff look them up and edit them. */
@Injectable()
export class DirectoryService {
  constructor(
    private readonly editor: RecordEditService,
    private readonly boardKind: BoardImportService,
    private readonly providerKind: ProviderImportService,
    private readonly procedureKind: ProcedureImportService,
  ) {}

  boards(actor: Actor, request: PageRequest): Promise<Page<Board>> {
    return this.boardKind.store.page(this.boardKind.visibleTo(actor), request, boardView);
  }

  async board(actor: Actor, board: string): Promise<Board> {
    return boardView(await this.boardKind.store.get(this.boardKind.visibleTo(actor), board));
  }

  addBoard(actor: Actor, fields: object): Promise<Written<Board>> {
    return this.editor.add(actor, this.boardKind, fields, ({ board }) => this.board(actor, board));
  }

  async editBoard(actor: Actor, board: string, fields: object): Promise<Written<Board>> {
    return this.editor.edit(actor, this.boardKind, await this.board(actor, board), fields, () =>
      this.board(actor, board),
    );
  }

  /** `search` is part of a name, or a whole UPI or NPI. */
  providers({ search, ...request }: SearchRequest): Promise<Page<Provider>> {
    const where = new Where();
    if (search !== undefined) where.and(`${contains('name')} OR ? IN (upi, npi)`, search, canonicalId(search));
    return this.providerKind.store.page(where, request, providerView);
  }

  async provider(upi: string): Promise<Provider> {
    return providerView(await this.providerKind.store.get(new Where(), upi));
  }

  async providerHistory(upi: string): Promise<FormerRecord<Provider>[]> {
    await this.provider(upi);
    const history = await this.providerKind.store.history(upi);
    return history.map((former) => ({ ...former, record: providerView(former.record) }));
  }

  addProvider(actor: Actor, fields: object): Promise<Written<Provider>> {
    return this.editor.add(actor, this.providerKind, fields, ({ upi }) => this.provider(upi));
  }

  async editProvider(actor: Actor, upi: string, fields: object): Promise<Written<Provider>> {
    return this.editor.edit(actor, this.providerKind, await this.provider(upi), fields, () => this.provider(upi));
  }

  /** `search` is part of a code or description. */
  procedures({ search, ...request }: SearchRequest): Promise<Page<Procedure>> {
    const where = new Where().andIfGiven(`${contains('procedure')} OR ${contains('description')}`, search);
    return this.procedureKind.store.page(where, request, (procedure) => procedure);
  }

  procedure(code: string): Promise<Procedure> {
    return this.procedureKind.store.get(new Where(), code);
  }

  addProcedure(actor: Actor, fields: object): Promise<Written<Procedure>> {
    return this.editor.add(actor, this.procedureKind, fields, ({ procedure }) => this.procedure(procedure));
  }

  async editProcedure(actor: Actor, code: string, fields: object): Promise<Written<Procedure>> {
    return this.editor.edit(actor, this.procedureKind, await this.procedure(code), fields, () => this.procedure(code));
  }
}
