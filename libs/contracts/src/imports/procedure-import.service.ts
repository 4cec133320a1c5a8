import { Injectable } from '@nestjs/common';
import { AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import type { Rows, TableRow } from '#tabular';
import type { Procedure } from '../records';
import { type ImportRun, type RecordChange, RecordStore, type ReferenceKind, ReferenceKindService } from '#reference';
import { CATALOG_LOCK } from '../reference-checks';
import { PROCEDURES } from '../tables';

/** The statewide list of services. It says what Medicaid covers, so only the state changes it. */
@Injectable()
export class ProcedureImportService implements ReferenceKind<Procedure> {
  readonly table = PROCEDURES;
  readonly order = 40;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: RecordStore<Procedure>;

  constructor(
    private readonly database: DatabaseService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new RecordStore(database, audit, { table: PROCEDURES, key: 'procedure', noun: 'procedure' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Procedure>>, load: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    await this.store.load(rows, load, { accept: (changes) => changes.filter((change) => check(change, load)) });
  }

  export(): AsyncIterable<Procedure[]> {
    return this.store.stream(new Where());
  }
}

function check({ number, after }: RecordChange<Procedure>, load: ImportRun): boolean {
  const stray = after.medicaidModifiers.find((modifier) => !after.modifiers.includes(modifier));
  if (stray) load.findings.warn(number, 'medicaid_modifiers', `${stray} is not among modifiers, so it is denied.`);
  return load.needsState(number, null, 'sets procedures');
}
