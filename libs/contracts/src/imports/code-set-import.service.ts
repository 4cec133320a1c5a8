import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, Where } from '#database';
import { forbidden, indexBy, notFound } from '#kernel';
import {
  DatedStore,
  demand,
  type ImportRun,
  inKeyBatches,
  isState,
  type ReferenceKind,
  ReferenceKindService,
} from '#reference';
import type { Rows, TableRow } from '#tabular';
import { packCodes } from '../code-set';
import { PackedSetEntity } from '../entities/packed-set.entity';
import { CODE_SETS, type SetCodeRow } from '../entities/set-code.entity';
import { CATALOG_LOCK } from '../reference-checks';
import { ConflictImportService } from './conflict-import.service';

/** Named lists of codes. Every board may use a set, and the board that made it may change it. */
@Injectable()
export class CodeSetImportService implements ReferenceKind<SetCodeRow> {
  readonly table = CODE_SETS;
  readonly order = 45;
  readonly permissions = { read: 'reference.read', write: 'contracts.write' } as const;
  readonly store: DatedStore<SetCodeRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly conflictImport: ConflictImportService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new DatedStore(database, audit, { record: CODE_SETS, noun: 'code_set', subject: 'set' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<SetCodeRow>>, run: ImportRun): Promise<void> {
    await this.database.lock(CATALOG_LOCK);
    const sets = await this.database.repository(PackedSetEntity).find({ select: { set: true, board: true } });
    const owners = indexBy(sets, (row) => row.set);
    const changed = new Set<string>();
    const joining: TableRow<SetCodeRow>[] = [];
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (row) => CODE_SETS.rivalKey(row) })) {
      const [names, codes] = [batch.map((row) => row.values.set), batch.map((row) => row.values.code)];
      const stored = await this.store.inForce(
        new Where().and('(set, code) IN (SELECT * FROM unnest(?::text[], ?::text[]))', names, codes),
      );
      const laid = this.store.lay(stored, batch, run);
      const isNew = new Set(laid.added.map((piece) => piece.source));
      for (const row of batch.filter(({ values }) => isNew.has(values))) {
        const { number, values } = row;
        joining.push(row);
        const owner = owners.get(values.set);
        if (owner && (owner.board === null || owner.board !== run.actor.board))
          run.needsState(number, 'set', `changes the set ${values.set}`);
        changed.add(values.set);
      }
      await this.store.write(laid, run.actor, () => run.actor.board);
    }
    for (const set of changed) await this.pack(set, run.actor);
    await this.conflictImport.refuseCirclesThrough(joining, run);
  }

  /** Takes a code that was entered by mistake out of force. The set stays, even with no code left. */
  withdraw(actor: Actor, id: number): Promise<void> {
    demand(actor, this.permissions.write);
    return this.database.transaction(async () => {
      await this.database.lock(CATALOG_LOCK);
      const [row] = await this.store.inForce(new Where().and('id = ?::bigint', id));
      if (!row) throw notFound(`code ${id} in force`);
      const isOwn =
        actor.board !== null &&
        (await this.database.repository(PackedSetEntity).existsBy({ set: row.set, board: actor.board }));
      if (!isOwn && !isState(actor)) throw forbidden(`Only the state (an admin) changes the set ${row.set}.`);
      await this.store.write({ superseded: [row], added: [] }, actor, () => actor.board);
      await this.pack(row.set, actor);
    });
  }

  export(): AsyncIterable<SetCodeRow[]> {
    return this.store.stream(new Where());
  }

  /** Must follow every change to a set's rows. */
  async pack(set: string, actor: Actor): Promise<void> {
    const rows = await this.store.inForce(new Where().and('set = ?', set));
    await this.database.execute(
      `INSERT INTO packed_sets (set, board, codes, packed) VALUES ($1, $2, $3, $4)
       ON CONFLICT (set) DO UPDATE SET codes = excluded.codes, packed = excluded.packed`,
      [set, actor.board, rows.length, packCodes(rows)],
    );
  }
}
