import { Injectable } from '@nestjs/common';
import { AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import { groupBy, indexBy, isValidNpi } from '#kernel';
import { type ImportRun, type RecordChange, RecordStore, type ReferenceKind, ReferenceKindService } from '#reference';
import type { Rows, TableRow } from '#tabular';
import { ProviderHistoryEntity } from '../entities/provider-history.entity';
import { type Provider, PROVIDERS } from '../entities/provider.entity';
import { CATALOG_LOCK } from '../reference-checks';

/** Providers and their vendors, which all boards share. */
@Injectable()
export class ProviderImportService implements ReferenceKind<Provider> {
  readonly table = PROVIDERS;
  readonly order = 30;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: RecordStore<Provider>;

  constructor(
    private readonly database: DatabaseService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new RecordStore(database, audit, {
      record: PROVIDERS,
      history: ProviderHistoryEntity,
      noun: 'provider',
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<Provider>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    await this.store.load(rows, run, {
      accept: async (changes) => {
        const stored = await this.store.all(new Where());
        const providers = indexBy([...stored, ...changes.map((change) => change.after)], this.store.keyOf);
        const byNpi = groupBy(providers.values(), (provider) => provider.npi);
        return changes.filter((change) => isAllowed(change, run) && checkNpi(change, byNpi, run));
      },
    });
  }

  export(): AsyncIterable<Provider[]> {
    return this.store.stream(new Where());
  }
}

/** Any board may come to pay a provider, so no one board may say where its money goes. */
function isAllowed({ number, before, columns }: RecordChange<Provider>, run: ImportRun): boolean {
  const payee = columns.find(({ name }) => (before ? name !== 'era_version' : /^(vendor|bank)/.test(name)));
  const does = before
    ? 'changes who a provider is, or where it is paid'
    : 'gives a provider a vendor or a bank account';
  return !payee || run.needsState(number, payee.name, does);
}

function checkNpi(
  { number, before, after }: RecordChange<Provider>,
  byNpi: Map<string, Provider[]>,
  run: ImportRun,
): boolean {
  if (before?.npi === after.npi) return true;
  if (!isValidNpi(after.npi)) run.findings.warn(number, 'npi', `${after.npi} fails its check digit.`);
  const other = byNpi.get(after.npi)?.find((provider) => provider.upi !== after.upi);
  if (!other) return true;
  run.findings.warn(
    number,
    'npi',
    `Provider ${other.upi} has it too, so claims of both must carry their UPI, or their own ZIP+4 or street.`,
  );
  return run.needsState(number, 'npi', `lets a provider share the NPI of provider ${other.upi}`);
}
