import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService } from '#database';
import { Clock, forbidden, invalid } from '#kernel';
import { type Finding, Findings, streamTable, type TableRow, type TableSource } from '#tabular';
import { ImportRun, type ImportCounts } from './import-run';
import { referenceFilesIn } from './reference-folder';
import {
  demand,
  type NationalFile,
  type NationalOptions,
  type ReferenceKind,
  ReferenceKindService,
} from './reference-kind.service';

export interface ImportOptions extends NationalOptions {
  /** Check everything and say what would change, but store nothing. */
  dryRun?: boolean;
}

export interface ImportResult extends ImportCounts {
  kind: string;
  file: string;
  dryRun: boolean;
  rows: number;
  warnings: Finding[];
}

export interface FolderResult {
  dryRun: boolean;
  files: ImportResult[];
  /** Tables in the folder that are named after no kind. */
  skipped: string[];
}

/** Loads reference files: all rows or none. */
@Injectable()
export class ReferenceImportService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
    private readonly kinds: ReferenceKindService,
  ) {}

  /** All files or none: a bad one undoes those before it. */
  async importFolder(actor: Actor, folder: string, options: ImportOptions = {}): Promise<FolderResult> {
    const { sources, skipped } = await referenceFilesIn(folder, this.kinds.all());
    return this.atomically(options, async () => {
      const files: ImportResult[] = [];
      const names = sources.map(({ kind }) => kind.table.name);
      for (const { kind, source } of sources) files.push(await this.loadFile(actor, kind, source, options, names));
      return { dryRun: options.dryRun ?? false, files, skipped };
    });
  }

  importFile(actor: Actor, kindName: string, source: TableSource, options: ImportOptions = {}): Promise<ImportResult> {
    const national = this.kinds.national(kindName);
    if (national) return this.atomically(options, () => this.loadNational(actor, national, source, options));
    const kind = this.kinds.named(kindName);
    return this.atomically(options, () => this.loadFile(actor, kind, source, options));
  }

  private atomically<T>({ dryRun }: ImportOptions, work: () => Promise<T>): Promise<T> {
    return dryRun ? this.database.rehearse(work) : this.database.attempt(work);
  }

  private async loadFile(
    actor: Actor,
    kind: ReferenceKind,
    source: TableSource,
    options: ImportOptions,
    alongside: string[] = [],
  ): Promise<ImportResult> {
    demand(actor, kind.permissions.write);
    const { table } = kind;
    if (options.from) throw invalid(`A first date is for a national file. The rows of ${table.name} give their own.`);
    const run = new ImportRun(actor, new Findings(source.name), alongside);
    const read = streamTable(source, table, run.findings, { today: this.clock.today() });
    let rows = 0;
    async function* counted(): AsyncGenerator<TableRow<unknown>> {
      for await (const row of read) {
        if (++rows % 1000 === 0) options.progress?.(rows, undefined, `Reading ${table.name}`);
        yield row;
      }
    }
    await kind.load(counted(), run);
    return this.finish(table.name, source, rows, run, options);
  }

  private async loadNational(
    actor: Actor,
    file: NationalFile,
    source: TableSource,
    options: ImportOptions,
  ): Promise<ImportResult> {
    const run = new ImportRun(actor, new Findings(source.name));
    if (!run.isState) throw forbidden('Only the state (an admin) loads a national file, which is for every board.');
    return this.finish(file.name, source, await file.load(source, run, options), run, options);
  }

  private async finish(
    kind: string,
    source: TableSource,
    rows: number,
    run: ImportRun,
    options: ImportOptions,
  ): Promise<ImportResult> {
    run.findings.refuseIfBad();
    if (run.counts.added + run.counts.changed > 0) {
      await this.audit.record(run.actor, {
        action: 'reference.import',
        subject: kind,
        details: { rows, ...run.counts },
      });
    }
    const warnings = run.findings.warnings.toSorted((a, b) => a.row - b.row);
    return { kind, file: source.name, dryRun: options.dryRun ?? false, rows, ...run.counts, warnings };
  }
}
