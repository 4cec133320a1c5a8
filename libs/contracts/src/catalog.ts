import { type CalendarDate, canonicalId, getOrAdd, groupBy, indexBy, required, unique } from '#kernel';
import { coversDay, type RecordQuery, versionOn } from '#reference';
import { byProcedure } from './by-procedure';
import { Budget } from './budget';
import { CodeSet } from './code-set';
import type { Allocation } from './entities/allocation.entity';
import type { Fund } from './entities/fund.entity';
import type { Conflict } from './entities/conflict.entity';
import type { Contract } from './entities/contract.entity';
import type { Board, DuplicatesBy } from './entities/board.entity';
import { type Limit, LIMIT_CHOICE, type LimitEntity, type LimitsQuery } from './entities/limit.entity';
import type { PackedSetEntity } from './entities/packed-set.entity';
import type { PractitionerRow } from './entities/practitioner.entity';
import type { Procedure } from './entities/procedure.entity';
import type { Provider } from './entities/provider.entity';
import type { Rate } from './entities/rate.entity';
import { setNamedBy } from './entities/shared-cells';
import { PriceList } from './price-list';
import { type NamedProvider, siteAmong } from './provider-site';

export interface CatalogRows {
  funds?: Fund[];
  allocations?: Allocation[];
  practitioners?: PractitionerRow[];
  sets?: Pick<PackedSetEntity, 'set' | 'packed'>[];
  boards: Board[];
  providers: Provider[];
  /** Every version, each procedure's oldest first. */
  procedures: Procedure[];
  contracts: Contract[];
  rates: Rate[];
  limits: Limit[];
  conflicts?: Conflict[];
}

/** All current contract data, in memory, so that deciding a claim needs no query. */
export class Catalog {
  readonly prices: PriceList;
  /** By board, for those that have any. */
  readonly duplicatesBy: ReadonlyMap<string, DuplicatesBy[]>;
  readonly budget: Budget;
  private readonly boards: Map<string, Board>;
  private readonly providers: Map<string, Provider>;
  private readonly practitioners: Map<string, PractitionerRow[]>;
  private readonly sets: Map<string, CodeSet>;
  private readonly providersByNpi: Map<string, Provider[]>;
  private readonly providersByTaxId: Map<string, Provider[]>;
  private readonly procedures: Map<string, Procedure[]>;
  private readonly fittingLimits = new Map<string, (query: RecordQuery<LimitEntity>) => Limit[]>();
  private readonly setMembers = new Map<string, string[]>();
  /** These three give the rows of any day. */
  readonly limitsOf: (procedure: string) => readonly Limit[];
  /** Those that may deny the procedure. */
  readonly conflictsOf: (procedure: string) => readonly Conflict[];
  /** Those in which the procedure is the other. */
  readonly conflictsOver: (procedure: string) => readonly Conflict[];
  readonly hasConflicts: boolean;

  constructor(readonly rows: CatalogRows) {
    this.budget = new Budget(this);
    this.boards = indexBy(rows.boards, (row) => row.board);
    this.duplicatesBy = new Map(
      rows.boards.flatMap(({ board, duplicatesBy }) => (duplicatesBy.length > 0 ? [[board, duplicatesBy]] : [])),
    );
    this.providers = indexBy(rows.providers, (row) => row.upi);
    this.practitioners = groupBy(rows.practitioners ?? [], (row) => row.npi);
    this.sets = new Map(rows.sets?.map(({ set, packed }) => [set, new CodeSet(packed)]));
    this.providersByNpi = groupBy(rows.providers, (row) => row.npi);
    this.providersByTaxId = groupBy(rows.providers, (row) => row.taxId);
    this.procedures = groupBy(rows.procedures, (row) => row.procedure);
    const isProcedure = (procedureOrSet: string, procedure: string) => this.isProcedure(procedureOrSet, procedure);
    const { conflicts = [] } = rows;
    this.limitsOf = byProcedure(rows.limits, (row) => row.procedure, isProcedure);
    this.conflictsOf = byProcedure(conflicts, (row) => row.procedure, isProcedure);
    this.conflictsOver = byProcedure(conflicts, (row) => row.other, isProcedure);
    this.hasConflicts = conflicts.length > 0;
    this.prices = new PriceList(rows.contracts, rows.rates);
  }

  findBoard(board: string): Board | undefined {
    return this.boards.get(board);
  }

  /** For a board that a stored record names. */
  board(board: string): Board {
    return required(this.boards.get(board), `board ${board}`);
  }

  /** The board whose code ISA08 is, or else those that have it among their receiver ids. */
  boardsReceiving(receiverId: string): string[] {
    const id = canonicalId(receiverId);
    const named = this.boards.get(id) ?? this.rows.boards.find((row) => canonicalId(row.board) === id);
    const boards = named ? [named] : this.rows.boards.filter((row) => row.receiverIds.map(canonicalId).includes(id));
    return boards.map((row) => row.board);
  }

  /** For a provider that a stored record names. */
  provider(upi: string): Provider {
    return required(this.providers.get(upi), `provider ${upi}`);
  }

  /** By NPI, else by UPI, else by a tax id that only one provider has. The UPI, or else the site, settles a shared NPI. */
  findProvider(ids: NamedProvider): Provider | undefined {
    const only = (found: Provider[] | undefined) => (found?.length === 1 ? found[0] : undefined);
    const sharing = ids.npi ? this.providersByNpi.get(ids.npi) : undefined;
    return (
      only(sharing) ??
      (ids.upi ? this.providers.get(canonicalId(ids.upi)) : undefined) ??
      (sharing && siteAmong(sharing, ids)) ??
      (ids.taxId ? only(this.providersByTaxId.get(ids.taxId.replace(/\D/g, ''))) : undefined) ??
      (!ids.npi && ids.site?.id ? this.providers.get(canonicalId(ids.site.id)) : undefined)
    );
  }

  npiOf(upi: string): string | null {
    return this.providers.get(upi)?.npi ?? null;
  }

  /** The row for that provider, else the one for any. */
  findPractitioner(npi: string | null, upi: string, date: CalendarDate): PractitionerRow | undefined {
    const rows = npi === null ? undefined : this.practitioners.get(npi)?.filter((row) => coversDay(row, date));
    return rows?.find((row) => row.upi === upi) ?? rows?.find((row) => row.upi === null);
  }

  levelOf(npi: string | null, upi: string, date: CalendarDate): string | null {
    return this.findPractitioner(npi, upi, date)?.level ?? null;
  }

  hasSet(name: string): boolean {
    return this.sets.has(name);
  }

  /** With no date, whether it is in the set on any day. */
  inSet(name: string, code: string, date?: CalendarDate): boolean {
    return this.sets.get(name)?.has(code, date) ?? false;
  }

  /** For a column that holds a procedure or `set:NAME`. */
  isProcedure(procedureOrSet: string, procedure: string, date?: CalendarDate): boolean {
    const set = setNamedBy(procedureOrSet);
    return set === undefined ? procedureOrSet === procedure : this.inSet(set, procedure, date);
  }

  /** As it stands for a service on that date. */
  findProcedure(procedure: string, date: CalendarDate): Procedure | undefined {
    return versionOn(this.procedures.get(procedure), date);
  }

  /** On any date. */
  hasProcedure(procedure: string): boolean {
    return this.procedures.has(procedure);
  }

  /** Oldest first. */
  versionsOfProcedure(procedure: string): readonly Procedure[] {
    return this.procedures.get(procedure) ?? [];
  }

  /** Of its own or from its schedule, on any date. */
  hasRates({ contract, schedule }: Contract): boolean {
    return this.rows.rates.some((rate) =>
      rate.schedule === null ? rate.contract === contract : rate.schedule === schedule,
    );
  }

  /** Every limit that fits applies. */
  limitsOn(query: LimitsQuery): Limit[] {
    const { procedure, age, date } = query;
    const fitting = getOrAdd(this.fittingLimits, procedure, () => LIMIT_CHOICE.allFitting(this.limitsOf(procedure)));
    return fitting({ minAge: age, maxAge: age, ...query }).filter((limit) =>
      this.isProcedure(limit.procedure, procedure, date),
    );
  }

  /** The known procedures that a column's value stands for on any day. */
  proceduresIn(procedureOrSet: string): string[] {
    return getOrAdd(this.setMembers, procedureOrSet, () => {
      if (setNamedBy(procedureOrSet) === undefined) return [procedureOrSet];
      const known = unique(this.rows.procedures.map((row) => row.procedure));
      return known.filter((procedure) => this.isProcedure(procedureOrSet, procedure));
    });
  }
}
