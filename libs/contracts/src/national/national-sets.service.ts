import { Injectable } from '@nestjs/common';
import { DatabaseService, Where } from '#database';
import { type CalendarDate, Clock, groupBy, invalid, Refusal } from '#kernel';
import { type Dated, type ImportRun, type NationalOptions, ReferenceKindService, type Stored } from '#reference';
import type { TableSource } from '#tabular';
import { PackedSetEntity } from '../entities/packed-set.entity';
import type { SetCodeRow } from '../entities/set-code.entity';
import { CodeSetImportService } from '../imports/code-set-import.service';
import { CATALOG_LOCK } from '../reference-checks';
import { afterCodeList, afterExclusionList, afterSupplement } from './editions';
import { editionNamed, readIcd10 } from './read-icd10';
import { isSupplement, readLeie } from './read-leie';

/** A real file ends a few hundred codes of many thousands. */
const MOST_ENDED = { share: 0.5, count: 100 };

interface StoredSet {
  set: string;
  edition: CalendarDate | null;
  byCode: Map<string, Stored<SetCodeRow>[]>;
}

const samePeriod = (a: Dated, b: Dated): boolean => a.from === b.from && a.to === b.to;
const isOpen = (periods: readonly Dated[]): boolean => periods.some(({ to }) => to === null);

/** Loads the billable diagnoses into the set ICD10, and the federal exclusion list into the set LEIE. */
@Injectable()
export class NationalSetsService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly sets: CodeSetImportService,
    kinds: ReferenceKindService,
  ) {
    kinds.addNational({ name: 'icd10', load: (source, run, options) => this.loadIcd10(source, run, options) });
    kinds.addNational({ name: 'leie', load: (source, run, options) => this.loadLeie(source, run, options) });
  }

  private async loadIcd10(source: TableSource, run: ImportRun, { from }: NationalOptions): Promise<number> {
    const { rows, codes } = await readIcd10(source, run.findings);
    const stored = await this.lockAndRead('ICD10');
    const named = editionNamed(source.name);
    const edition = from ?? named ?? this.clock.today();
    if (!from && stored.edition !== null && edition < stored.edition) {
      throw invalid(
        `The set ICD10 has a file for services from ${stored.edition}, and ${source.name} is taken to be from ${edition}. Load files oldest first, or give the first date to replace the newer one.`,
      );
    }
    // The first file stands for earlier years too, or a rule would deny every older claim.
    const isFirst = stored.byCode.size === 0;
    const first = from ?? (isFirst ? null : edition);
    if (!from && !named && !isFirst)
      run.findings.warn(1, null, `Its name gives no year, so its changes apply to services from today, ${edition}.`);
    await this.store(stored, codes, (code, periods) => afterCodeList(periods, codes.has(code), first), run);
    await this.database.repository(PackedSetEntity).update({ set: stored.set }, { edition: first ?? named ?? null });
    return rows;
  }

  private async loadLeie(source: TableSource, run: ImportRun, { from }: NationalOptions): Promise<number> {
    const today = this.clock.today();
    const { rows, excluded } = await readLeie(source, run.findings, today);
    const after = isSupplement(source.name) ? afterSupplement : afterExclusionList;
    const stored = await this.lockAndRead('LEIE');
    await this.store(
      stored,
      excluded.keys(),
      (npi, periods) => after(periods, excluded.get(npi) ?? [], from ?? today),
      run,
    );
    return rows;
  }

  private async lockAndRead(set: string): Promise<StoredSet> {
    await this.database.lock(CATALOG_LOCK);
    const packed = await this.database
      .repository(PackedSetEntity)
      .findOne({ select: { set: true, edition: true }, where: { set } });
    const rows = await this.sets.store.inForce(new Where().and('set = ?', set));
    return { set, edition: packed?.edition ?? null, byCode: groupBy(rows, (row) => row.code) };
  }

  /** Gives each code, stored or listed, the periods that `periodsAfter` works out for it. */
  private async store(
    { set, byCode }: StoredSet,
    listed: Iterable<string>,
    periodsAfter: (code: string, stored: Dated[]) => Dated[],
    run: ImportRun,
  ): Promise<void> {
    const superseded: Stored<SetCodeRow>[] = [];
    const rows: SetCodeRow[] = [];
    let ended = 0;
    for (const code of new Set([...byCode.keys(), ...listed])) {
      const before = byCode.get(code) ?? [];
      const after = periodsAfter(code, before);
      const gone = before.filter((old) => !after.some((period) => samePeriod(old, period)));
      const come = after.filter((period) => !before.some((old) => samePeriod(old, period)));
      superseded.push(...gone);
      rows.push(...come.map((period) => ({ set, code, ...period })));
      if (isOpen(before) && !isOpen(after)) ended++;
      run.count(0, before.length === 0 ? 'added' : gone.length + come.length > 0 ? 'changed' : 'unchanged');
    }
    if (ended > Math.max(MOST_ENDED.count, MOST_ENDED.share * byCode.size)) {
      const message = `${run.findings.file} would end ${ended} of the ${byCode.size} codes in the set ${set}, so it is not the whole list. Nothing was changed. A monthly supplement must keep its published name, such as 2610excl.csv.`;
      throw new Refusal('BAD_FILE', message, 'invalid');
    }
    const added = rows.map((source) => ({ source, from: source.from, to: source.to }));
    await this.sets.store.writeInBulk({ superseded, added }, run.actor);
    if (superseded.length + added.length > 0 || byCode.size === 0) await this.sets.pack(set, run.actor);
    // Every board relies on it, whichever first made a set of that name.
    await this.database.execute('UPDATE packed_sets SET board = NULL WHERE set = $1 AND board IS NOT NULL', [set]);
  }
}
