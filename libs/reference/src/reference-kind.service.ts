import { Injectable } from '@nestjs/common';
import { type Actor, may, type Permission, rolesWith } from '#access';
import { forbidden, Refusal } from '#kernel';
import type { Rows, Table, TableRow } from '#tabular';
import type { ImportRun } from './import-run';

/** One kind of reference file. A library adds its own by passing it to `ReferenceKindService.add` in a constructor. */
export interface ReferenceKind<Row = unknown> {
  /** Its name is the kind's, and the file's. */
  readonly table: Table<Row>;
  /** A folder is loaded in this order, so a kind comes after those that it refers to. Boards are 10 and eligibility 90. */
  readonly order: number;
  readonly permissions: { read: Permission; write: Permission };
  /**
   * Stores the rows, inside the import's transaction, and notes on `run` whatever is wrong with one.
   * Any problem undoes it all afterwards, so it goes on past a bad row to find the others.
   */
  load(rows: Rows<TableRow<Row>>, run: ImportRun): Promise<void>;
  /** The rows in force that the actor may see. */
  export(actor: Actor): AsyncIterable<Row[]>;
}

@Injectable()
export class ReferenceKindService {
  private readonly kinds: ReferenceKind[] = [];

  add<Row>(kind: ReferenceKind<Row>): void {
    this.kinds.push(kind);
  }

  all(): ReferenceKind[] {
    return this.kinds.toSorted((a, b) => a.order - b.order);
  }

  named(name: string): ReferenceKind {
    const kind = this.kinds.find((each) => each.table.name === name.toLowerCase());
    if (kind) return kind;
    const names = this.all().map((each) => each.table.name);
    throw new Refusal('UNKNOWN_KIND', `There is no kind "${name}". The kinds are ${names.join(', ')}.`, 'notFound');
  }
}

/** One route serves every kind, so the kind's own permission is checked here and not by the route. */
export function demand(actor: Actor, permission: Permission): void {
  if (!may(actor, permission)) throw forbidden(`This needs the role ${rolesWith(permission).join(' or ')}.`);
}
