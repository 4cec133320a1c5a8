import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type Page, type PageRequest, Where } from '#database';
import { canonicalId, type CalendarDate, Clock } from '#kernel';
import { type FormerRecord, RecordEditService, type VersionRequest, type Written } from '#reference';
import { type Board, BOARDS } from './entities/board.entity';
import { type Procedure, PROCEDURES } from './entities/procedure.entity';
import { type Provider, PROVIDERS } from './entities/provider.entity';
import { BoardImportService } from './imports/board-import.service';
import { ProcedureImportService } from './imports/procedure-import.service';
import { ProviderImportService } from './imports/provider-import.service';

export interface SearchRequest extends PageRequest {
  search?: string;
}

const contains = (column: string): string => `strpos(lower(${column}), lower(?)) > 0`;

/** Boards, providers and procedures, as staff look them up and edit them. */
@Injectable()
export class DirectoryService {
  constructor(
    private readonly editor: RecordEditService,
    private readonly clock: Clock,
    private readonly boardImport: BoardImportService,
    private readonly providerImport: ProviderImportService,
    private readonly procedureImport: ProcedureImportService,
  ) {}

  boards(actor: Actor, request: PageRequest): Promise<Page<Board>> {
    return this.boardImport.store.page(this.boardImport.visibleTo(actor), request);
  }

  async board(actor: Actor, board: string): Promise<Board> {
    return BOARDS.view(await this.boardImport.store.get(this.boardImport.visibleTo(actor), board));
  }

  addBoard(actor: Actor, fields: object): Promise<Written<Board>> {
    return this.editor.add(actor, this.boardImport, fields, ({ board }) => this.board(actor, board));
  }

  async editBoard(actor: Actor, board: string, fields: object): Promise<Written<Board>> {
    return this.editor.edit(actor, this.boardImport, await this.board(actor, board), fields, () =>
      this.board(actor, board),
    );
  }

  /** `search` is part of a name, or a whole UPI or NPI. */
  providers({ search, ...request }: SearchRequest): Promise<Page<Provider>> {
    const where = new Where();
    if (search !== undefined) where.and(`${contains('name')} OR ? IN (upi, npi)`, search, canonicalId(search));
    return this.providerImport.store.page(where, request);
  }

  async provider(upi: string): Promise<Provider> {
    return PROVIDERS.view(await this.providerImport.store.get(new Where(), upi));
  }

  async providerHistory(upi: string): Promise<FormerRecord<Provider>[]> {
    await this.provider(upi);
    return this.providerImport.store.history(upi);
  }

  addProvider(actor: Actor, fields: object): Promise<Written<Provider>> {
    return this.editor.add(actor, this.providerImport, fields, ({ upi }) => this.provider(upi));
  }

  async editProvider(actor: Actor, upi: string, fields: object): Promise<Written<Provider>> {
    return this.editor.edit(actor, this.providerImport, await this.provider(upi), fields, () => this.provider(upi));
  }

  /** `search` is part of a code or description. */
  procedures({ search, ...request }: SearchRequest & VersionRequest): Promise<Page<Procedure>> {
    const where = new Where().andIfGiven(`${contains('procedure')} OR ${contains('description')}`, search);
    return this.procedureImport.store.page(where, request, this.clock.today());
  }

  /** As it stands on that date, or today. */
  async procedure(code: string, on?: CalendarDate | null): Promise<Procedure> {
    return PROCEDURES.view(await this.procedureImport.store.get(new Where(), code, on ?? this.clock.today()));
  }

  addProcedure(actor: Actor, fields: object): Promise<Written<Procedure>> {
    return this.editor.add(actor, this.procedureImport, fields, ({ procedure }) => this.procedure(procedure));
  }

  async editProcedure(actor: Actor, code: string, fields: object): Promise<Written<Procedure>> {
    return this.editor.edit(actor, this.procedureImport, await this.procedure(code), fields, ({ from }) =>
      this.procedure(code, from),
    );
  }
}
