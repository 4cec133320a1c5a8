import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import type { Page } from '#database';
import { type CalendarDate, notFound } from '#kernel';
import { type HistoryRequest, RecordEditService, type Written } from '#reference';
import type { ContractView } from './entities/contract.entity';
import type { RateView } from './entities/rate.entity';
import type { Funding } from './entities/shared-cells';
import { ContractImportService } from './imports/contract-import.service';
import { RateImportService } from './imports/rate-import.service';

interface DatedFilter extends HistoryRequest {
  /** Only rows that cover this day. */
  on?: CalendarDate;
}

export interface ContractFilter extends DatedFilter {
  contract?: string;
  upi?: string;
  board?: string;
  funding?: Funding;
}

export interface RateFilter extends DatedFilter {
  contract?: string;
  schedule?: string;
  procedure?: string;
}

const COVERS = `daterange(from_date, to_date, '[]') @> ?::date`;

/** Contracts and rates, as staff look them up and set them. Setting one answers with those now in force beside it. */
@Injectable()
export class ContractTermsService {
  constructor(
    private readonly editor: RecordEditService,
    private readonly contractImport: ContractImportService,
    private readonly rateImport: RateImportService,
  ) {}

  contracts(actor: Actor, filter: ContractFilter): Promise<Page<ContractView>> {
    const where = this.contractImport
      .visibleTo(actor)
      .andIfGiven('contract = ?', filter.contract)
      .andIfGiven('upi = ?', filter.upi)
      .andIfGiven('board = ?', filter.board)
      .andIfGiven('funding = ?', filter.funding)
      .andIfGiven(COVERS, filter.on);
    return this.contractImport.store.page(where, filter);
  }

  /** Each period of one contract. */
  async contract(actor: Actor, contract: string, request: HistoryRequest = {}): Promise<Page<ContractView>> {
    const ever = await this.contracts(actor, { contract, history: true, limit: 1 });
    if (ever.items.length === 0) throw notFound(`contract ${contract}`);
    return this.contracts(actor, { ...request, contract });
  }

  setContract(actor: Actor, fields: object): Promise<Written<Page<ContractView>>> {
    return this.editor.lay(actor, this.contractImport, fields, ({ contract }) => this.contracts(actor, { contract }));
  }

  async rates(actor: Actor, filter: RateFilter): Promise<Page<RateView>> {
    if (filter.contract !== undefined) await this.contract(actor, filter.contract);
    const where = this.rateImport
      .visibleTo(actor)
      .andIfGiven('contract = ?', filter.contract)
      .andIfGiven('schedule = ?', filter.schedule)
      .andIfGiven('procedure = ?', filter.procedure)
      .andIfGiven(COVERS, filter.on);
    return this.rateImport.store.page(where, filter);
  }

  async rate(actor: Actor, id: number): Promise<RateView> {
    const where = this.rateImport.visibleTo(actor).and('id = ?', id);
    const [rate] = (await this.rateImport.store.page(where, { history: true })).items;
    if (!rate) throw notFound(`rate ${id}`);
    return rate;
  }

  setRate(actor: Actor, fields: object): Promise<Written<Page<RateView>>> {
    return this.editor.lay(actor, this.rateImport, fields, ({ contract, schedule, procedure }) =>
      this.rates(actor, schedule === null ? { contract, procedure } : { schedule, procedure }),
    );
  }

  async withdrawRate(actor: Actor, id: number): Promise<RateView> {
    await this.rateImport.withdraw(actor, id);
    return this.rate(actor, id);
  }
}
