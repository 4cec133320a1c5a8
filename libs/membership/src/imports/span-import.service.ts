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
  keepingLeftOut,
  overlaps,
  type ReferenceKind,
  ReferenceKindService,
} from '#reference';
import type { Rows, TableRow } from '#tabular';
import { mergedNotice } from '../aliases';
import { EnrollmentService } from '../enrollment.service';
import { ELIGIBILITY, type SpanRow } from '../entities/span.entity';
import { MemberMatchService } from '../member-match.service';
import { whereSpanInScope } from '../scope';
import { SecondUciService } from '../second-uci.service';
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
    private readonly secondUcis: SecondUciService,
    audit: AuditService,
    kinds: ReferenceKindService,
  ) {
    this.store = new DatedStore(database, audit, { record: ELIGIBILITY, noun: 'span', subject: 'uci' });
    kinds.add(this);
  }

  async load(rows: Rows<TableRow<SpanRow>>, run: ImportRun): Promise<void> {
    const keptUci = await this.memberMatch.keptUcis();
    for await (const batch of inKeyBatches(this.database, rows, { keyOf: (span) => keptUci(span.uci) })) {
      const newcomers = (await this.save(batch, run))
        .map(({ number, values: { uci, medicaidId } }) => ({ number, uci, medicaidId }))
        .sort((a, b) => a.number - b.number);
      for (const [{ number }, message] of await this.secondUcis.warnings(run.actor, newcomers))
        run.findings.warn(number, 'medicaid_id', message);
    }
    await refreshStatistics(this.database, 'spans', run);
  }

  /** Stores one batch, which holds all the rows of each of its members. Gives those that brought a new Medicaid id. */
  async save(batch: TableRow<SpanRow>[], run: ImportRun): Promise<TableRow<SpanRow>[]> {
    const plans = await this.enrollments.plans();
    const boardOf = (span: SpanRow): string | undefined => plans.get(span.plan)?.board;
    const isOwn = (span: SpanRow): boolean => plans.has(span.plan) && inScope(run.actor, { board: boardOf(span) });
    const members = await this.memberMatch.visible(run.actor, unique(batch.map((row) => row.values.uci)), {
      lock: true,
    });
    const stored = await this.store.inForce(new Where().and('uci = ANY(?)', [...members.values()]));
    const foreign = groupBy(
      stored.filter((span) => !isOwn(span)),
      (span) => span.uci,
    );

    const kept = new Set(members.values());
    const good = withKeptUcis(batch, members, run).filter(({ number, values: span }) =>
      allPassed(
        kept.has(span.uci) || run.refuse(number, 'uci', notFound(`member ${span.uci}`)),
        isOwn(span) || run.refuse(number, 'plan', notFound(`plan ${span.plan}`)),
        !foreign.get(span.uci)?.some((other) => overlaps(other, span)) ||
          run.refuse(number, 'from', forbidden(ANOTHER_BOARDS)),
      ),
    );
    const ofMember = groupBy(stored, (span) => span.uci);
    const whole = good.map((row) => withFee(row, ofMember.get(row.values.uci), run));
    await this.store.write(this.store.lay(stored, whole, run), run.actor, boardOf);
    const known = new Set(stored.map(({ uci, medicaidId }) => `${uci} ${medicaidId}`));
    return good.filter(({ values: { uci, medicaidId } }) => medicaidId !== null && !known.has(`${uci} ${medicaidId}`));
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

/** An empty fee is 0, unless there is an income to find it by. */
function withFee(given: TableRow<SpanRow>, stored: SpanRow[] | undefined, run: ImportRun): TableRow<SpanRow> {
  const replaced = stored?.find((span) => overlaps(span, given.values));
  const row = keepingLeftOut(given, ['income', 'household', 'monthlyCap'], replaced);
  const { slidingFeePercent, income, household } = row.values;
  if (income === null) return { ...row, values: { ...row.values, slidingFeePercent: slidingFeePercent ?? 0 } };
  if (household === null) run.problem(row.number, 'household', "It is empty, and the span's stored income needs it.");
  if (slidingFeePercent === 0) {
    const message = "0 stands in place of the fee scale's percent. To use the scale, leave it empty.";
    run.findings.warnOnce(row.number, 'sliding_fee_percent', message);
  }
  return row;
}

/** Rows under an alias go first, so that those under the kept UCI prevail as its spans did in the merge. */
function withKeptUcis(
  rows: TableRow<SpanRow>[],
  kept: ReadonlyMap<string, string>,
  run: ImportRun,
): TableRow<SpanRow>[] {
  const isAlias = ({ values: { uci } }: TableRow<SpanRow>) => (kept.get(uci) ?? uci) !== uci;
  const renamed = rows.filter(isAlias).map((row) => {
    const uci = kept.get(row.values.uci) ?? '';
    run.findings.warn(row.number, 'uci', `${mergedNotice(row.values.uci, uci)}, so the span is that member's.`);
    return { ...row, values: { ...row.values, uci } };
  });
  return [...renamed, ...rows.filter((row) => !isAlias(row))];
}
