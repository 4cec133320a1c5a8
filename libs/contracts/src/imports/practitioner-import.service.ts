import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import { forbidden, groupBy, isValidNpi, notFound } from '#kernel';
import {
  DatedStore,
  type ImportRun,
  inKeyBatches,
  isState,
  overlaps,
  type ReferenceKind,
  ReferenceKindService,
} from '#reference';
import type { Rows, TableRow } from '#tabular';
import { CatalogService } from '../catalog.service';
import { type PractitionerRow, PRACTITIONERS } from '../entities/practitioner.entity';
import { allPassed, CATALOG_LOCK, ReferenceChecks } from '../reference-checks';

/** The people who give services, whom all boards share. */
@Injectable()
export class PractitionerImportService implements ReferenceKind<PractitionerRow> {
  readonly table = PRACTITIONERS;
  readonly order = 35;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: DatedStore<PractitionerRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new DatedStore(database, audit, { record: PRACTITIONERS, noun: 'practitioner', subject: 'npi' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<PractitionerRow>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const references = new ReferenceChecks(await this.catalogs.current(), run);
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (row) => row.npi })) {
      const npis = batch.map((row) => row.values.npi);
      const stored = await this.store.inForce(new Where().and('npi = ANY(?)', npis));
      const byNpi = groupBy(stored, (row) => row.npi);
      const good = batch.filter(({ number, values }) => {
        const known = byNpi.get(values.npi) ?? [];
        if (known.length === 0 && !isValidNpi(values.npi))
          run.findings.warn(number, 'npi', `${values.npi} fails its check digit.`);
        return allPassed(
          values.upi === null || references.provider(number, values.upi),
          !changesLevel(values, known) || run.needsState(number, 'level', "changes or ends a practitioner's level"),
        );
      });
      await this.store.write(this.store.lay(stored, good, run), run.actor, () => null);
    }
  }

  /** Takes a row that was entered by mistake out of force. */
  withdraw(actor: Actor, id: number): Promise<void> {
    if (!isState(actor)) throw forbidden('Only the state (an admin) withdraws a practitioner.');
    return this.database.transaction(async () => {
      await this.database.lock(CATALOG_LOCK);
      const superseded = await this.store.inForce(new Where().and('id = ?::bigint', id));
      if (superseded.length === 0) throw notFound(`practitioner row ${id} in force`);
      await this.store.write({ superseded, added: [] }, actor, () => null);
    });
  }

  export(): AsyncIterable<PractitionerRow[]> {
    return this.store.stream(new Where());
  }
}

/** A level prices every board's claims, so one board may not change what another relies on. */
function changesLevel(row: PractitionerRow, known: PractitionerRow[]): boolean {
  if (known.some((old) => old.upi === row.upi && old.from === row.from && old.to === row.to && old.level === row.level))
    return false;
  return known.some(
    (old) =>
      (old.upi === row.upi || old.upi === null) &&
      overlaps(old, row) &&
      (old.level !== row.level || (old.upi === row.upi && old.from === row.from)),
  );
}
