import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { type Actor, AuditService } from '#access';
import { DatabaseService } from '#database';
import { forbidden, invalid, notFound, Refusal, required } from '#kernel';
import { demand } from '#reference';
import { mergedNotice } from '../aliases';
import { type Enrollment, EnrollmentService } from '../enrollment.service';
import { MemberMergeEntity } from '../entities/member-merge.entity';
import { MemberEntity } from '../entities/member.entity';
import { type Span, SpanEntity, type SpanRow } from '../entities/span.entity';
import { ENROLLING_LOCK } from '../imports/member-import.service';
import { SpanImportService } from '../imports/span-import.service';
import { MemberMatchService } from '../member-match.service';
import { planMerge, refuseTwoPeople } from './merge-plan';
import { mergedPerson, mergedSpan, type MergeResult, type UnmergeResult } from './merge-views';

export interface MergeOptions {
  preview?: boolean | undefined;
  /** Goes on although they look like two people. */
  samePerson?: boolean | undefined;
}

/** Makes one member of two, and undoes that. Neither moves money: `reprocess` does. */
@Injectable()
export class MemberMergeService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly enrollments: EnrollmentService,
    private readonly memberMatch: MemberMatchService,
    private readonly spanImport: SpanImportService,
  ) {}

  merge(actor: Actor, keepUci: string, dropUci: string, options: MergeOptions = {}): Promise<MergeResult> {
    const { preview = false, samePerson = false } = options;
    return this.withMembers(actor, [keepUci, dropUci], async (memberOf) => {
      const [keep, drop] = [memberOf(keepUci), memberOf(dropUci)];
      if (keepUci === dropUci) throw invalid('Name two members: the one to keep, and the one to drop.');
      if (keep === drop || drop.uci !== dropUci) {
        const alias = drop.uci === dropUci ? keepUci : dropUci;
        throw new Refusal('ALREADY_MERGED', `${mergedNotice(alias, drop.uci)} already.`);
      }
      const pseudo = [keep, drop].find((member) => member.pseudo);
      if (pseudo)
        throw new Refusal(
          'PSEUDO_MEMBER',
          `Member ${pseudo.uci} is a pseudo member, not a person, and cannot be merged.`,
        );
      if (!samePerson) refuseTwoPeople(keep, drop);

      const { moved, dropped, warnings } = planMerge(keep, drop, await this.enrollments.plans());
      const ucis = [drop.uci, ...drop.aliases];
      const aliases = [...keep.aliases, ...ucis].sort();
      if (!preview) {
        await this.link(keep.uci, aliases);
        await this.replaceSpans(actor, drop.spans, moved);
        const spans = (await this.enrollments.load([keep.uci])).get(keep.uci)?.spans ?? [];
        const addedSpans = idsOf(spans).filter((id) => !idsOf(keep.spans).includes(id));
        await this.database
          .repository(MemberMergeEntity)
          .insert({ dropped: drop.uci, kept: keep.uci, ucis, endedSpans: idsOf(drop.spans), addedSpans });
      }
      await this.record(actor, preview ? 'view' : 'merge', keep, drop, { samePerson });
      return {
        preview,
        kept: mergedPerson(keep),
        dropped: mergedPerson(drop),
        aliases,
        movedSpans: moved.map(mergedSpan),
        droppedSpans: dropped.map(({ span, stands }) => ({ ...mergedSpan(span), standingPlan: stands.plan })),
        warnings,
      };
    });
  }

  /** Makes a dropped UCI a member again, with the details, spans and aliases that it had. */
  unmerge(actor: Actor, uci: string, { preview = false }: Pick<MergeOptions, 'preview'> = {}): Promise<UnmergeResult> {
    return this.withMembers(actor, [uci], async (memberOf) => {
      const keep = memberOf(uci);
      const merges = this.database.repository(MemberMergeEntity);
      const merge = await merges.findOneBy({ dropped: uci });
      if (!merge) throw new Refusal('NOT_MERGED', `Member ${uci} was not merged into another. Name the dropped UCI.`);
      if (merge.kept !== keep.uci) {
        const cause = `${mergedNotice(uci, merge.kept)}, which was then merged into another`;
        throw new Refusal('MERGED_AGAIN', `${cause}. Undo that merge first.`);
      }
      const drop = await this.database.repository(MemberEntity).findOneByOrFail({ uci });
      const restored = await this.database
        .repository(SpanEntity)
        .find({ where: { id: Any(merge.endedSpans) }, order: { from: 'ASC' } });
      await this.refuseAnotherBoards(actor, [], restored);
      const withdrawn = keep.spans.filter(({ id }) => merge.addedSpans.includes(id));
      if (!preview) {
        const own = merge.ucis.filter((each) => each !== uci);
        await this.link(uci, own);
        await this.link(
          keep.uci,
          keep.aliases.filter((each) => !merge.ucis.includes(each)),
        );
        await this.replaceSpans(actor, withdrawn, restored);
        await merges.delete({ dropped: uci });
      }
      await this.record(actor, preview ? 'view' : 'unmerge', keep, drop);
      const warnings = [
        `Claims and authorizations that came under UCI ${uci} since the merge stay with member ${keep.uci}. Re-enter those claims, and enter those authorizations again.`,
      ];
      if (withdrawn.length < merge.addedSpans.length)
        warnings.push(
          `Coverage that member ${keep.uci} got by the merge was changed since, and stays. Check its spans.`,
        );
      return {
        preview,
        kept: mergedPerson(keep),
        restored: mergedPerson(drop),
        restoredSpans: restored.map(mergedSpan),
        withdrawnSpans: withdrawn.map(mergedSpan),
        warnings,
      };
    });
  }

  /** Locks every UCI of those people, once it has checked that the actor may change them. */
  private withMembers<Result>(
    actor: Actor,
    named: string[],
    work: (memberOf: (uci: string) => Enrollment) => Promise<Result>,
  ): Promise<Result> {
    demand(actor, 'members.write');
    return this.database.transaction(async () => {
      await this.database.lock(ENROLLING_LOCK);
      const ucis = [...(await this.enrollments.load(named)).keys()];
      const members = await this.enrollments.lockAndLoad(ucis);
      const visible = await this.memberMatch.visible(actor, named);
      const unknown = named.find((uci) => !visible.has(uci));
      if (unknown !== undefined) throw notFound(`member ${unknown}`);
      const spans = [...members.values()].flatMap((member) => member.spans);
      await this.refuseAnotherBoards(actor, ucis, spans);
      return work((uci) => required(members.get(uci), 'a member'));
    });
  }

  /** A merge can end a board's coverage and reverse its claims, so no other board may make it. */
  private async refuseAnotherBoards({ board }: Actor, ucis: string[], spans: SpanRow[]): Promise<void> {
    if (board === null) return;
    const plans = await this.enrollments.plans();
    const members = await this.database.repository(MemberEntity).findBy({ uci: Any(ucis) });
    const boards = [
      ...members.map((each) => each.enrolledBy ?? board),
      ...spans.map(({ plan }) => plans.get(plan)?.board),
    ];
    if (boards.some((each) => each !== board))
      throw forbidden('Another board has this person too, so only the state may merge or unmerge the UCIs.');
  }

  private async link(kept: string, aliases: string[]): Promise<void> {
    const members = this.database.repository(MemberEntity);
    await members.update({ uci: kept }, { mergedInto: null, aliases: aliases.length > 0 ? aliases : null });
    await members.update({ uci: Any(aliases) }, { mergedInto: kept, aliases: null });
  }

  private async replaceSpans(actor: Actor, superseded: Span[], spans: SpanRow[]): Promise<void> {
    const plans = await this.enrollments.plans();
    const added = spans.map((source) => ({ source, from: source.from, to: source.to }));
    await this.spanImport.store.write({ superseded, added }, actor, ({ plan }) => plans.get(plan)?.board);
  }

  /** Under each UCI, and for each board that covers either, since the state's entries are otherwise no board's. */
  private async record(actor: Actor, verb: string, keep: Enrollment, drop: { uci: string; spans?: Span[] }, more = {}) {
    const plans = await this.enrollments.plans();
    const covering = [...keep.spans, ...(drop.spans ?? [])].map(({ plan }) => plans.get(plan)?.board);
    const boards = covering.length > 0 ? [...new Set(covering)] : [actor.board];
    const details = verb === 'view' ? undefined : { kept: keep.uci, dropped: drop.uci, ...more };
    await this.audit.record(
      actor,
      boards.flatMap((board) =>
        [keep, drop].map(({ uci }) => ({ action: `member.${verb}`, subject: uci, board, details })),
      ),
    );
  }
}

const idsOf = (spans: Span[]): number[] => spans.map(({ id }) => id);
