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
import { allPassed, CATALOG_LOCK, ReferenceChecks } from '../reference-checks';
import { ContractImportService, type ContractHolder, HOLDERS, mayWrite } from './contract-import.service';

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
    this.store = new DatedStore(database, audit, { record: RATES, noun: 'rate', subject: 'contract' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<RateRow>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const catalog = await this.catalogs.current();
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (row) => RATES.rivalKey(row) })) {
      const holders = await this.contractImport.holdersOf(batch.map((row) => row.values.contract));
      const allowed = withKnownReferences(batch, holders, catalog, run).filter(({ number, values }) =>
        mayWrite(number, holders.get(values.contract) ?? [], run),
      );
      const laid = await this.lay(allowed, run);
      await this.store.write(laid, run.actor, (row) => holders.get(row.contract)?.[0]?.board);
    }
  }

  /** Reads a rate sheet and lays it over the rates in force, writing nothing. Anyone who may see a rate may try another. */
  async candidate(actor: Actor, sheet: TableSource): Promise<CandidateRates> {
    const { rows, findings } = await readTable(sheet, RATES, { today: this.clock.today() });
    const run = new ImportRun(actor, findings);
    const catalog = await this.catalogs.current();
    const holders = await this.contractImport.holdersOf(rows.map((row) => row.values.contract));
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
      const holders = (await this.contractImport.holdersOf([rate.contract])).get(rate.contract) ?? [];
      if (!mayWrite(1, holders, new ImportRun(actor, new Findings(null)))) return;
      await this.store.write({ superseded: [rate], added: [] }, actor, () => holders[0]?.board);
    });
  }

  visibleTo(actor: Actor): Where {
    const visible = `contract IN (SELECT contract FROM (${HOLDERS}) holders WHERE board IS NULL OR board = ?)`;
    return new Where().andWithin(visible, actor.board);
  }

  export(actor: Actor): AsyncIterable<RateRow[]> {
    return this.store.stream(this.visibleTo(actor));
  }

  private async lay(rows: TableRow<RateRow>[], run: ImportRun): Promise<StoredOverlay<RateRow>> {
    const contracts = unique(rows.map((row) => row.values.contract));
    return this.store.lay(await this.store.inForce(new Where().and('contract = ANY(?)', contracts)), rows, run);
  }
}

function withKnownReferences(
  rows: TableRow<RateRow>[],
  holders: Map<string, ContractHolder[]>,
  catalog: Catalog,
  run: ImportRun,
): TableRow<RateRow>[] {
  const references = new ReferenceChecks(catalog, run);
  const isVisible = ({ board }: ContractHolder): boolean => board === null || (run.actor.board ?? board) === board;
  return rows.filter(({ number, values: { contract, procedure, modifier, from } }) => {
    if (modifier !== null && catalog.findProcedure(procedure, from)?.modifiers.includes(modifier) === false) {
      run.findings.warn(number, 'modifier', `${modifier} is not among the modifiers of ${procedure}.`);
    }
    return allPassed(
      holders.get(contract)?.some(isVisible) || run.refuse(number, 'contract', notFound(`contract ${contract}`)),
      references.procedure(number, procedure),
    );
  });
}
