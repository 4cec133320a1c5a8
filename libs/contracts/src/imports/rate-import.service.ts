import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import { Clock, notFound, unique } from '#kernel';
import {
  DatedStore,
  demand,
  ImportRun,
  inKeyBatches,
  type StoredOverlay,
  type ReferenceKind,
  ReferenceKindService,
  rowOf,
} from '#reference';
import { type Finding, Findings, readTable, type Rows, type TableRow, type TableSource } from '#tabular';
import { Catalog } from '../catalog';
import { CatalogService } from '../catalog.service';
import { type RateRow, RATES } from '../entities/rate.entity';
import { RateScheduleEntity } from '../entities/rate-schedule.entity';
import { allPassed, CATALOG_LOCK, ReferenceChecks } from '../reference-checks';
import { ContractImportService, HOLDERS } from './contract-import.service';
import { RateHolders } from './rate-holders';

export interface CandidateRates {
  /** The catalog as it would be. The rates that are not stored have negative ids. */
  catalog: Catalog;
  /** The sheet's rows. */
  rates: RateRow[];
  warnings: Finding[];
}

@Injectable()
export class RateImportService implements ReferenceKind<RateRow> {
  readonly table = RATES;
  readonly order = 60;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: DatedStore<RateRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly contractImport: ContractImportService,
    private readonly clock: Clock,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new DatedStore(database, audit, {
      record: RATES,
      noun: 'rate',
      subject: 'contract',
      nameOf: (rate) => rate.schedule ?? rate.contract,
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<RateRow>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const catalog = await this.catalogs.current();
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (row) => RATES.rivalKey(row) })) {
      const holders = await this.holdersOf(
        batch.map((row) => row.values),
        catalog,
      );
      const allowed = withKnownReferences(batch, holders, catalog, run).filter(({ number, values }) =>
        holders.mayWrite(number, values, run),
      );
      await this.addSchedules(holders.newSchedules(allowed.map((row) => row.values)), run.actor);
      await this.store.write(await this.lay(allowed, run), run.actor, (row) => holders.boardOf(row, run.actor));
    }
  }

  /** Reads a rate sheet and lays it over the rates in force, writing nothing. Anyone who may see a rate may try another. */
  async candidate(actor: Actor, sheet: TableSource): Promise<CandidateRates> {
    const { rows, findings } = await readTable(sheet, RATES, { today: this.clock.today() });
    const run = new ImportRun(actor, findings);
    const catalog = await this.catalogs.current();
    const holders = await this.holdersOf(
      rows.map((row) => row.values),
      catalog,
    );
    const { kept, added } = this.store.lay(catalog.rows.rates, withKnownReferences(rows, holders, catalog, run), run);
    findings.refuseIfBad();
    const rates = [...kept, ...added.map((piece, index) => ({ ...rowOf(piece), id: -1 - index }))];
    return {
      catalog: new Catalog({ ...catalog.rows, rates }),
      rates: rows.map((row) => row.values),
      warnings: findings.warnings,
    };
  }

  /** Takes a rate that was entered by mistake out of force, with nothing in its place. */
  withdraw(actor: Actor, id: number): Promise<void> {
    demand(actor, this.permissions.write);
    return this.database.transaction(async () => {
      await this.database.lock(CATALOG_LOCK);
      const [rate] = await this.store.inForce(this.visibleTo(actor).and('id = ?', id));
      if (!rate) throw notFound(`rate ${id} in force`);
      const holders = await this.holdersOf([rate], await this.catalogs.current());
      if (!holders.mayWrite(1, rate, new ImportRun(actor, new Findings(null)))) return;
      await this.store.write({ superseded: [rate], added: [] }, actor, () => holders.boardOf(rate, actor));
    });
  }

  visibleTo(actor: Actor): Where {
    const visible = `contract IN (SELECT contract FROM (${HOLDERS}) holders WHERE board IS NULL OR board = ?)
      OR schedule IN (SELECT schedule FROM rate_schedules WHERE board IS NULL OR board = ?)`;
    return new Where().andWithin(visible, actor.board);
  }

  export(actor: Actor): AsyncIterable<RateRow[]> {
    return this.store.stream(this.visibleTo(actor));
  }

  private async holdersOf(rates: RateRow[], catalog: Catalog): Promise<RateHolders> {
    return new RateHolders(
      await this.contractImport.holdersOf(rates.map((rate) => rate.contract)),
      await this.contractImport.scheduleOwners(),
      catalog.rows.contracts,
    );
  }

  private async addSchedules(schedules: string[], { board }: Actor): Promise<void> {
    if (schedules.length === 0) return;
    await this.database.repository(RateScheduleEntity).insert(schedules.map((schedule) => ({ schedule, board })));
  }

  private async lay(rows: TableRow<RateRow>[], run: ImportRun): Promise<StoredOverlay<RateRow>> {
    const contracts = unique(rows.map((row) => row.values.contract));
    return this.store.lay(await this.store.inForce(new Where().and('contract = ANY(?)', contracts)), rows, run);
  }
}

function withKnownReferences(
  rows: TableRow<RateRow>[],
  holders: RateHolders,
  catalog: Catalog,
  run: ImportRun,
): TableRow<RateRow>[] {
  const references = new ReferenceChecks(catalog, run);
  const levels = new Set(catalog.rows.practitioners?.map(({ level }) => level));
  return rows.filter(({ number, values }) => {
    const { procedure, modifier, level, from } = values;
    if (modifier !== null && catalog.findProcedure(procedure, from)?.modifiers.includes(modifier) === false) {
      run.findings.warn(number, 'modifier', `${modifier} is not among the modifiers of ${procedure}.`);
    }
    if (level !== null && levels.size > 0 && !levels.has(level))
      run.findings.warnOnce(number, 'level', `No practitioner has the level ${level} yet.`);
    return allPassed(holders.maySee(number, values, run), references.procedure(number, procedure));
  });
}
