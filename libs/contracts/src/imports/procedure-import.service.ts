import { Injectable } from '@nestjs/common';
import { AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import { type ImportRun, type RecordChange, RecordStore, type ReferenceKind, ReferenceKindService } from '#reference';
import type { Rows, TableRow } from '#tabular';
import { ProcedureHistoryEntity } from '../entities/procedure-history.entity';
import { type Procedure, PROCEDURES } from '../entities/procedure.entity';
import { CATALOG_LOCK } from '../reference-checks';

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
    this.store = new RecordStore(database, audit, {
      record: PROCEDURES,
      history: ProcedureHistoryEntity,
      noun: 'procedure',
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Procedure>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    await this.store.load(rows, run, { accept: (changes) => changes.filter((change) => check(change, run)) });
  }

  export(): AsyncIterable<Procedure[]> {
    return this.store.stream(new Where());
  }
}

function check({ number, after }: RecordChange<Procedure>, run: ImportRun): boolean {
  const stray = after.medicaidModifiers.find((modifier) => !after.modifiers.includes(modifier));
  if (stray) run.findings.warn(number, 'medicaid_modifiers', `${stray} is not among modifiers, so it is denied.`);
  return run.needsState(number, null, 'sets procedures');
}
