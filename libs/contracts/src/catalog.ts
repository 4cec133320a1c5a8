import { type CalendarDate, canonicalId, covers, groupBy, indexBy, required } from '#kernel';
import type { Board, Contract, Funding, Limit, Procedure, Provider, Rate } from './records';

export interface CatalogRows {
  boards: Board[];
  providers: Provider[];
  procedures: Procedure[];
  contracts: Contract[];
  rates: Rate[];
  limits: Limit[];
}

export interface ContractQuery {
  upi: string;
  funding: Funding;
  date: CalendarDate;
  board: string;
  panel: string | null;
}

export interface RateQuery {
  contract: string;
  procedure: string;
  modifier: string | null;
  date: CalendarDate;
}

export interface LimitsQuery {
  procedure: string;
  funding: Funding;
  board: string;
  age: number;
  date: CalendarDate;
}

/** The service that a rate is for, as a claim's explanation words it. */
export function serviceOfRate(rate: Rate): string {
  return [rate.procedure, rate.modifier].filter(Boolean).join(' ');
}

/** All current contract data, in memory, so that deciding a claim needs no query. */
export class Catalog {
  private readonly boards: Map<string, Board>;
  private readonly providers: Map<string, Provider>;
  private readonly providersByNpi: Map<string, Provider[]>;
  private readonly providersByTaxId: Map<string, Provider[]>;
  private readonly procedures: Map<string, Procedure>;
  private readonly contracts: Map<string, Contract[]>;
  private readonly rates: Map<string, Rate[]>;
  private readonly limits: Map<string, Limit[]>;

  constructor(readonly rows: CatalogRows) {
    this.boards = indexBy(rows.boards, (row) => row.board);
    this.providers = indexBy(rows.providers, (row) => row.upi);
    this.providersByNpi = groupBy(rows.providers, (row) => row.npi);
    this.providersByTaxId = groupBy(rows.providers, (row) => row.taxId);
    this.procedures = indexBy(rows.procedures, (row) => row.procedure);
    this.limits = groupBy(rows.limits, (row) => row.procedure);
    // The most specific first, so that the first one that fits is the one to use.
    const breadth = (row: Contract) => (row.board === null ? 2 : 0) + (row.panel === null ? 1 : 0);
    const contracts = rows.contracts.toSorted(
      (a, b) => breadth(a) - breadth(b) || b.from.localeCompare(a.from) || b.id - a.id,
    );
    this.contracts = groupBy(contracts, (row) => row.upi);
    const rates = rows.rates.toSorted((a, b) => Number(a.modifier === null) - Number(b.modifier === null));
    this.rates = groupBy(rates, (row) => `${row.contract} ${row.procedure}`);
  }

  findBoard(board: string): Board | undefined {
    return this.boards.get(board);
  }

  /** For a board that a stored record names. */
  board(board: string): Board {
    return required(this.boards.get(board), `board ${board}`);
  }

  /** The board that ISA08 names, by its code or one of its receiver ids. */
  boardReceiving(receiverId: string): Board | undefined {
    const id = canonicalId(receiverId);
    return (
      this.boards.get(id) ??
      this.rows.boards.find((row) => [row.board, ...row.receiverIds].map(canonicalId).includes(id))
    );
  }

  /** For a provider that a stored record names. */
  provider(upi: string): Provider {
    return required(this.providers.get(upi), `provider ${upi}`);
  }

  /** By NPI, else by UPI, else by a tax id that only one provider has. The UPI also settles a shared NPI. */
  findProvider(ids: { npi?: string | null; upi?: string | null; taxId?: string | null }): Provider | undefined {
    const only = (found: Provider[] | undefined) => (found?.length === 1 ? found[0] : undefined);
    return (
      (ids.npi ? only(this.providersByNpi.get(ids.npi)) : undefined) ??
      (ids.upi ? this.providers.get(canonicalId(ids.upi)) : undefined) ??
      (ids.taxId ? only(this.providersByTaxId.get(ids.taxId.replace(/\D/g, ''))) : undefined)
    );
  }

  findProcedure(procedure: string): Procedure | undefined {
    return this.procedures.get(procedure);
  }

  /** The board's own before a statewide one, and one for the member's panel before one for any. */
  findContract({ upi, funding, date, board, panel }: ContractQuery): Contract | undefined {
    return this.contracts
      .get(upi)
      ?.find(
        (row) =>
          row.funding === funding &&
          covers(row, date) &&
          (row.board ?? board) === board &&
          (row.panel ?? panel) === panel,
      );
  }

  /** One for the first modifier before one for any. */
  findRate({ contract, procedure, modifier, date }: RateQuery): Rate | undefined {
    return this.rates
      .get(`${contract} ${procedure}`)
      ?.find((row) => covers(row, date) && (row.modifier ?? modifier) === modifier);
  }

  limitsOn({ procedure, funding, board, age, date }: LimitsQuery): Limit[] {
    return this.limitsOf(procedure).filter(
      (limit) =>
        covers({ from: limit.from ?? date, to: limit.to }, date) &&
        (limit.funding ?? funding) === funding &&
        (limit.board ?? board) === board &&
        age >= (limit.minAge ?? age) &&
        age <= (limit.maxAge ?? age),
    );
  }

  limitsOf(procedure: string): readonly Limit[] {
    return this.limits.get(procedure) ?? [];
  }
}
