import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope } from '#access';
import { allPassed } from '#contracts';
import { DatabaseService, Where } from '#database';
import { forbidden, groupBy, notFound, unique } from '#kernel';
import {
  DatedStore,
  demand,
  inKeyBatches,
  type ImportRun,
  overlaps,
  type ReferenceKind,
  ReferenceKindService,
} from '#reference';
import type { Rows, TableRow } from '#tabular';
import { EnrollmentService } from '../enrollment.service';
import { ELIGIBILITY, type SpanRow } from '../entities/span.entity';
import { MemberMatchService } from '../member-match.service';
import { whereSpanInScope } from '../scope';
import { refreshStatistics } from '../statistics';

const ANOTHER_BOARDS =
  'Another board covers this member on some of these days. It or the state must end that span first.';

@Injectable()
export class SpanImportService implements ReferenceKind<SpanRow> {
  readonly table = ELIGIBILITY;
  readonly order = 90;
  readonly permissions = { read: 'members.read', write: 'members.write' } as const;
  readonly store: DatedStore<SpanRow>;

  constructor(
    private readonly database: DatabaseService,
    private readonly memberMatch: MemberMatchService,
    private readonly enrollments: EnrollmentService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new DatedStore(database, audit, { record: ELIGIBILITY, noun: 'span', subject: 'uci' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<SpanRow>>, run: ImportRun): Promise<void> {
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (span) => span.uci })) {
      await this.save(batch, run);
    }
    await refreshStatistics(this.database, 'spans', run);
  }

  /** Stores one batch, which holds all the rows of each of its members. */
  async save(batch: TableRow<SpanRow>[], run: ImportRun): Promise<void> {
    const plans = await this.enrollments.plans();
    const boardOf = (span: SpanRow): string | undefined => plans.get(span.plan)?.board;
    const isOwn = (span: SpanRow): boolean => plans.has(span.plan) && inScope(run.actor, { board: boardOf(span) });
    const members = await this.memberMatch.visible(run.actor, unique(batch.map((row) => row.values.uci)), {
      lock: true,
    });
    const stored = await this.store.inForce(new Where().and('uci = ANY(?)', [...members]));
    const foreign = groupBy(
      stored.filter((span) => !isOwn(span)),
      (span) => span.uci,
    );

    const good = batch.filter(({ number, values: span }) =>
      allPassed(
        members.has(span.uci) || run.refuse(number, 'uci', notFound(`member ${span.uci}`)),
        isOwn(span) || run.refuse(number, 'plan', notFound(`plan ${span.plan}`)),
        !foreign.get(span.uci)?.some((other) => overlaps(other, span)) ||
          run.refuse(number, 'from', forbidden(ANOTHER_BOARDS)),
      ),
    );
    await this.store.write(this.store.lay(stored, good, run), run.actor, boardOf);
  }

  /** Takes a span that was entered by mistake out of force, with nothing in its place. */
  withdraw(actor: Actor, uci: string, id: number): Promise<void> {
    demand(actor, this.permissions.write);
    return this.database.transaction(async () => {
      await this.memberMatch.visible(actor, [uci], { lock: true });
      const [span] = await this.store.inForce(whereSpanInScope(actor).and('uci = ? AND id = ?', uci, id));
      if (!span) throw notFound(`span ${id} in force for member ${uci}`);
      const plans = await this.enrollments.plans();
      await this.store.write({ superseded: [span], added: [] }, actor, () => plans.get(span.plan)?.board);
    });
  }

  export(actor: Actor): AsyncIterable<SpanRow[]> {
    return this.store.stream(whereSpanInScope(actor));
  }
}
