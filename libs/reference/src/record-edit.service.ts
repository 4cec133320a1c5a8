import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService } from '#database';
import { Clock, Refusal, required } from '#kernel';
import { cellsOf, Findings, readFields, type TableRow } from '#tabular';
import { ImportRun } from './import-run';
import { demand, type ReferenceKind } from './reference-kind.service';

/** What a write left in force, with anything doubtful that did not stop it. */
export type Written<View> = View & { warnings: string[] };

/**
 * Writes one record as an import of one row, so that the API has no checks of its own.
 * `fields` is keyed like the kind's rows, and holds values as JSON does.
 */
@Injectable()
export class RecordEditService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
  ) {}

  read<Row>(actor: Actor, kind: ReferenceKind<Row>, fields: object): { row: TableRow<Row>; run: ImportRun } {
    demand(actor, kind.permissions.write);
    const run = new ImportRun(actor, new Findings(null));
    const row = readFields(kind.table, fields, run.findings, this.clock.today());
    run.findings.refuseIfBad();
    return { row: required(row, 'a row without problems'), run };
  }

  /** Refuses to overwrite a record. `show` reads back what was stored. */
  add<Row, View>(
    actor: Actor,
    kind: ReferenceKind<Row>,
    fields: object,
    show: (row: Row) => Promise<View>,
  ): Promise<Written<View>> {
    const { row, run } = this.read(actor, kind, fields);
    return this.store(kind, row, run, (values) => {
      if (run.counts.added > 0) return show(values);
      throw new Refusal('ALREADY_EXISTS', `That is already among the ${kind.table.name}. Edit it instead.`);
    });
  }

  /** Changes the fields that are given, and no others. Null clears one. */
  edit<Row, View>(
    actor: Actor,
    kind: ReferenceKind<Row>,
    stored: Row,
    fields: object,
    show: (row: Row) => Promise<View>,
  ): Promise<Written<View>> {
    const cells = cellsOf(kind.table, stored);
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    const whole = Object.fromEntries<unknown>([
      ...kind.table.columns.map(({ key }, at) => [key, cells[at]] as const),
      ...given,
    ]);
    const { row, run } = this.read(actor, kind, whole);
    return this.store(kind, { ...row, given: new Set(given.map(([key]) => key)) }, run, show);
  }

  /** Lays a dated row over those in force. */
  lay<Row, View>(
    actor: Actor,
    kind: ReferenceKind<Row>,
    fields: object,
    show: (row: Row) => Promise<View>,
  ): Promise<Written<View>> {
    const { row, run } = this.read(actor, kind, fields);
    return this.store(kind, row, run, show);
  }

  private store<Row, View>(
    kind: ReferenceKind<Row>,
    row: TableRow<Row>,
    run: ImportRun,
    show: (row: Row) => Promise<View>,
  ): Promise<Written<View>> {
    return this.database.attempt(async () => {
      await kind.load([row], run);
      run.findings.refuseIfBad();
      return { ...(await show(row.values)), warnings: run.findings.warnings.map((warning) => warning.message) };
    });
  }
}
