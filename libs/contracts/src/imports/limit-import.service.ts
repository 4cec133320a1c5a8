import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import { groupBy } from '#kernel';
import {
  DatedStore,
  type ImportRun,
  inKeyBatches,
  overlaps,
  type ReferenceKind,
  ReferenceKindService,
} from '#reference';
import type { Rows, TableRow } from '#tabular';
import type { Catalog } from '../catalog';
import { CatalogService } from '../catalog.service';
import { type LimitRow, LIMITS } from '../entities/limit.entity';
import { setNamedBy } from '../entities/shared-cells';
import { limitInWords } from '../limit-words';
import { allPassed, CATALOG_LOCK, ReferenceChecks } from '../reference-checks';

@Injectable()
export class LimitImportService implements ReferenceKind<LimitRow> {
  readonly table = LIMITS;
  readonly order = 70;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: DatedStore<LimitRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new DatedStore(database, audit, {
      record: LIMITS,
      noun: 'limit',
      subject: 'procedure',
      // A board may hold past 20 units and deny past 30. A row that changes just one of the two is a correction.
      rivalsInAnyOf: ['beyond', 'units'],
    });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<LimitRow>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const catalog = await this.catalogs.current();
    const references = new ReferenceChecks(catalog, run);
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (row) => LIMITS.rivalKey(row) })) {
      const good = batch.filter(({ number, values }) =>
        allPassed(
          references.procedureOrSet(number, values.procedure) && hasMinutes(number, values, catalog, run),
          values.board === null
            ? run.needsState(number, 'board', 'sets a limit for every board')
            : references.board(number, values.board),
        ),
      );
      const alike = groupBy(catalog.rows.limits, (row) => LIMITS.rivalKey(row));
      const beside = (row: LimitRow) => alike.get(LIMITS.rivalKey(row))?.filter((old) => overlaps(old, row)) ?? [];
      const whole = good.map((row) => withStoredBeyond(row, beside(row.values)));
      const laid = this.store.lay(catalog.rows.limits, whole, run);
      const [kept, isNew] = [new Set(laid.kept), new Set(laid.added.map((piece) => piece.source))];
      for (const { number, values } of whole.filter((row) => isNew.has(row.values))) {
        for (const old of beside(values).filter((row) => kept.has(row)))
          run.findings.warn(number, 'beyond', `The limit of ${limitInWords(old)} (${old.beyond}) applies as well.`);
      }
      await this.store.write(laid, run.actor, (row) => row.board);
    }
  }

  visibleTo(actor: Actor): Where {
    return new Where().andWithin('board IS NULL OR board = ?', actor.board);
  }

  export(actor: Actor): AsyncIterable<LimitRow[]> {
    return this.store.stream(this.visibleTo(actor));
  }
}

/** A file with no `beyond` column changes a limit's size, and does not turn one that holds into one that denies. */
function withStoredBeyond(row: TableRow<LimitRow>, stored: LimitRow[]): TableRow<LimitRow> {
  const [first] = stored;
  if (row.given.has('beyond') || !first || stored.some(({ beyond }) => beyond !== first.beyond)) return row;
  return { ...row, values: { ...row.values, beyond: first.beyond } };
}

function hasMinutes(number: number, { procedure, measure }: LimitRow, catalog: Catalog, run: ImportRun): boolean {
  if (measure !== 'minutes') return true;
  const isTimed = (code: string) => catalog.rows.procedures.some((row) => row.procedure === code && row.unitMinutes);
  const untimed = catalog.proceduresIn(procedure).filter((code) => !isTimed(code));
  if (untimed.length === 0) return true;
  const message = `No unit_minutes are given for ${untimed.join(', ')}, so a limit in minutes cannot count it.`;
  if (setNamedBy(procedure) === undefined) return run.problem(number, 'measure', message);
  run.findings.warn(number, 'measure', message);
  return true;
}
