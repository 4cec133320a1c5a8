import { Injectable } from '@nestjs/common';
import { AuditTrail } from '#access';
import { Database, Where } from '#database';
import type { Rows, TableRow } from '#tabular';
import type { Procedure } from '../records';
import type { Change } from '../reference/changes';
import { type ReferenceKind, ReferenceKinds } from '../reference/kind';
import type { Load } from '../reference/load';
import { RecordStore } from '../reference/record-store';
import { CATALOG_LOCK } from '../reference/references';
import { PROCEDURES } from '../tables';

/** The statewide list of services. It says what Medicaid covers, so only the state changes it. */
@Injectable()
export class ProcedureKind implements ReferenceKind<Procedure> {
  readonly table = PROCEDURES;
  readonly order = 40;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: RecordStore<Procedure>;

  constructor(
    private readonly database: Database,
    audit: AuditTrail,
    kinds: ReferenceKinds,
  ) {
    this.store = new RecordStore(database, audit, { table: PROCEDURES, key: 'procedure', noun: 'procedure' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Procedure>>, load: Load): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    await this.store.load(rows, load, { accept: (changes) => changes.filter((change) => check(change, load)) });
  }

  export(): AsyncIterable<Procedure[]> {
    return this.store.stream(new Where());
  }
}

function check({ number, after }: Change<Procedure>, load: Load): boolean {
  const stray = after.medicaidModifiers.find((modifier) => !after.modifiers.includes(modifier));
  if (stray) load.findings.warn(number, 'medicaid_modifiers', `${stray} is not among modifiers, so it is denied.`);
  return load.needsState(number, null, 'sets procedures');
}
