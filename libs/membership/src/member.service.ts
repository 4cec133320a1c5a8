import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, type Page } from '#database';
import { notFound, Refusal, required } from '#kernel';
import { type FormerRecord, type HistoryRequest, RecordEditService, type RecordView, type Written } from '#reference';
import { everyUciSql } from './aliases';
import { type Member, MemberEntity, MEMBERS } from './entities/member.entity';
import { spanView, type SpanView } from './entities/span.entity';
import { ENROLLING_LOCK, MemberImportService } from './imports/member-import.service';
import { SpanImportService } from './imports/span-import.service';
import { MemberMatchService } from './member-match.service';
import { MemberSearchService } from './member-search.service';
import type { LikelyDuplicates, MemberView } from './member-views';
import { whereMemberInScope, whereSpanInScope } from './scope';
import { ENROLLED_ELSEWHERE } from './second-uci.service';

const EVERY_SPAN = { limit: 100_000 };
const STATEWIDE = { board: null, upi: null };

/** One member, as staff see, enroll and edit it. An alias names its kept member. Every look is audited. */
@Injectable()
export class MemberService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly editor: RecordEditService,
    private readonly memberMatch: MemberMatchService,
    private readonly search: MemberSearchService,
    private readonly memberImport: MemberImportService,
    private readonly spanImport: SpanImportService,
  ) {}

  async show(actor: Actor, named: string, { history = false } = {}): Promise<MemberView> {
    const member = await this.look(actor, named);
    const { uci } = member;
    const { aliases } = await this.database.repository(MemberEntity).findOneByOrFail({ uci });
    const spans = await this.spansOf(actor, uci, { ...EVERY_SPAN, history });
    return { ...member, spans: spans.items, aliases: aliases ?? [] };
  }

  async spans(actor: Actor, named: string, request: HistoryRequest = EVERY_SPAN): Promise<Page<SpanView>> {
    return this.spansOf(actor, (await this.look(actor, named)).uci, request);
  }

  async history(actor: Actor, named: string): Promise<FormerRecord<Member>[]> {
    const { uci } = await this.look(actor, named);
    const history = await this.memberImport.store.history(uci);
    return history.map((former) => ({ ...former, record: { ...former.record, uci } }));
  }

  likelyDuplicates(actor: Actor, fields: object): Promise<LikelyDuplicates> {
    return this.search.likelyDuplicates(actor, this.editor.read(actor, this.memberImport, fields).row.values);
  }

  /** Two UCIs for one person let a service be paid twice, so a likely duplicate is refused until it is confirmed. */
  async enroll(actor: Actor, fields: object, { notDuplicate = false } = {}): Promise<Written<MemberView>> {
    const { row, run } = this.editor.read(actor, this.memberImport, fields);
    const given = row.values.uci;
    // The refusal is thrown after the commit, so that what it shows stays on the audit trail.
    const outcome = await this.database.transaction(async () => {
      await this.database.lock(ENROLLING_LOCK);
      if (given !== null && (await this.memberMatch.visible(STATEWIDE, [given])).size > 0) {
        return new Refusal('ALREADY_EXISTS', `UCI ${given} is taken. Leave it out to have one assigned.`);
      }
      const likely = await this.search.likelyDuplicates(actor, row.values);
      const warnings = warningsOf(likely);
      if (warnings.length > 0 && !notDuplicate) {
        const message = `${warnings.join(' ')} To enroll anyway, confirm that it is not a duplicate.`;
        return new Refusal('LIKELY_DUPLICATE', message, 'conflict', { ...likely });
      }
      const [assigned] = given === null ? await this.memberImport.enrollAsNew([row], run) : [];
      if (given !== null) await this.memberImport.save([row], run);
      run.findings.refuseIfBad();
      const uci = required(given ?? assigned?.after.uci, 'a UCI');
      return { ...(await this.show(actor, uci)), warnings };
    });
    if (outcome instanceof Refusal) throw outcome;
    return outcome;
  }

  async edit(actor: Actor, uci: string, fields: object): Promise<Written<MemberView>> {
    const stored = await this.memberImport.store.get(whereMemberInScope(actor), await this.keptUci(actor, uci));
    return this.editor.edit(actor, this.memberImport, stored, fields, () => this.show(actor, uci));
  }

  /** Lays a span over the member's others. */
  cover(actor: Actor, uci: string, fields: object): Promise<Written<Page<SpanView>>> {
    return this.editor.lay(actor, this.spanImport, { ...fields, uci }, () => this.spans(actor, uci));
  }

  async withdrawSpan(actor: Actor, named: string, id: number): Promise<Page<SpanView>> {
    const uci = await this.keptUci(actor, named);
    await this.spanImport.withdraw(actor, uci, id);
    await this.audit.record(actor, { action: 'member.view', subject: uci });
    return this.spansOf(actor, uci, EVERY_SPAN);
  }

  private async keptUci(actor: Actor, named: string): Promise<string> {
    const uci = (await this.memberMatch.visible(actor, [named])).get(named);
    if (uci === undefined) throw notFound(`member ${named}`);
    return uci;
  }

  private async look(actor: Actor, named: string): Promise<RecordView<Member>> {
    const uci = await this.keptUci(actor, named);
    const member = await this.memberImport.store.get(whereMemberInScope(actor), uci);
    await this.audit.record(actor, { action: 'member.view', subject: uci });
    return MEMBERS.view({ ...member, uci });
  }

  private async spansOf(actor: Actor, uci: string, request: HistoryRequest): Promise<Page<SpanView>> {
    // The history has the spans that a merge ended, too.
    const page = await this.spanImport.store.page(
      whereSpanInScope(actor).and(`uci = ANY(${everyUciSql('?')})`, uci),
      request,
    );
    return { ...page, items: page.items.map(spanView) };
  }
}

function warningsOf({ matches, atAnotherBoard }: LikelyDuplicates): string[] {
  const ucis = matches.map((member) => member.uci).join(' or ');
  return [
    ...(matches.length > 0 ? [`This may be member ${ucis}.`] : []),
    ...(atAnotherBoard ? [ENROLLED_ELSEWHERE] : []),
  ];
}
