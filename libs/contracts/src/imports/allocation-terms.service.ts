import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope } from '#access';
import { DatabaseService, Where } from '#database';
import { formatDollars, groupBy, notFound, type Period } from '#kernel';
import { DatedStore, ImportRun, overlaps, type StoredOverlay } from '#reference';
import { Findings, type TableRow } from '#tabular';
import type { Catalog } from '../catalog';
import { type Allocation, type AllocationRow, ALLOCATIONS, isSameAllocation } from '../entities/allocation.entity';
import { allPassed, ReferenceChecks } from '../reference-checks';
import { type ContractHolder, ContractImportService, mayWrite } from './contract-import.service';

type Row = TableRow<AllocationRow>;

export function describeAllocation({ fund, procedure, from, to, amount }: AllocationRow): string {
  const dates = to === null ? `from ${from}` : `for ${from} to ${to}`;
  return `${formatDollars(amount)} of ${fund}${procedure === null ? '' : ` (${procedure})`} ${dates}`;
}

function takesIn(outer: Period, inner: Period): boolean {
  return outer.from <= inner.from && (outer.to === null || (inner.to !== null && inner.to <= outer.to));
}

/** Checks and stores allocations. What claims have drawn on them is for `#claims` to weigh. */
@Injectable()
export class AllocationTermsService {
  readonly table = ALLOCATIONS;
  readonly store: DatedStore<AllocationRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly contractImport: ContractImportService,
    audit: AuditService,
  ) {
    this.store = new DatedStore(database, audit, { record: ALLOCATIONS, noun: 'allocation', subject: 'contract' });
  }

  visibleTo(actor: Actor): Where {
    return new Where().andWithin('fund IN (SELECT fund FROM funds WHERE board = ?)', actor.board);
  }

  /** What the sound rows do to the allocations in force. It writes nothing. */
  async lay(rows: Row[], catalog: Catalog, run: ImportRun): Promise<StoredOverlay<AllocationRow>> {
    const holders = await this.contractImport.holdersOf(rows.map((row) => row.values.contract));
    const known = rows.filter((row) => hasKnownReferences(row, holders.get(row.values.contract) ?? [], catalog, run));
    const rivals = [...groupBy(known, (row) => ALLOCATIONS.rivalKey(row.values)).values()];
    const whole = rivals.flatMap((some) => some.filter((row) => cutsNone(row, some, catalog, run)));
    return this.store.lay(catalog.budget.allocations, whole, run);
  }

  /** The allocation in force, if the actor may change it. */
  async writable(actor: Actor, id: number): Promise<Allocation> {
    const [allocation] = await this.store.inForce(this.visibleTo(actor).and('id = ?', id));
    if (!allocation) throw notFound(`allocation ${id} in force`);
    const holders = await this.contractImport.holdersOf([allocation.contract]);
    mayWrite(1, holders.get(allocation.contract) ?? [], new ImportRun(actor, new Findings(null)));
    return allocation;
  }

  /** Whoever has held the contracts, in any of their versions. */
  async providersOf(contracts: readonly string[]): Promise<string[]> {
    const sql = 'SELECT DISTINCT upi FROM contracts WHERE contract = ANY($1)';
    return (await this.database.query<{ upi: string }>(sql, [contracts])).map(({ upi }) => upi);
  }
}

function hasKnownReferences({ number, values }: Row, holders: ContractHolder[], catalog: Catalog, run: ImportRun) {
  const { contract, fund, procedure } = values;
  if (holders.length === 0) return run.refuse(number, 'contract', notFound(`contract ${contract}`));
  if (!mayWrite(number, holders, run)) return false;
  const board = catalog.budget.boardOf(values);
  return allPassed(
    board === undefined || !inScope(run.actor, { board })
      ? run.problem(number, 'fund', `There is no fund ${fund}. Add it to funds first.`)
      : holders.some((holder) => (holder.board ?? board) === board) ||
          run.problem(
            number,
            'fund',
            `${fund} is a fund of board ${board}, and ${contract} is not that board's contract.`,
          ),
    procedure === null || new ReferenceChecks(catalog, run).procedureOrSet(number, procedure),
  );
}

/** An amount is for the whole of its dates. Cut like a rate, each piece would have all of the money. */
function cutsNone(row: Row, rivals: Row[], { budget }: Catalog, run: ImportRun): boolean {
  const { number, values } = row;
  const earlier = rivals.find((other) => other.number < number && overlaps(other.values, values));
  if (earlier)
    return run.problem(number, 'from', `It overlaps row ${earlier.number}, of the same contract, fund and procedure.`);
  const isReplaced = (old: Allocation) => rivals.some((it) => it.values.from === old.from || takesIn(it.values, old));
  const cut = budget
    .of(values.contract)
    .find((old) => isSameAllocation(old, values) && overlaps(old, values) && !isReplaced(old));
  if (!cut) return true;
  const advice = `To change that one, give its first day, ${cut.from}. To follow it, end it earlier first.`;
  return run.problem(number, 'from', `It overlaps part of the allocation of ${describeAllocation(cut)}. ${advice}`);
}
