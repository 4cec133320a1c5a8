import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { type FormerRecord, type HistoryRequest, RecordEditService, withSecretsMasked, type Written } from '#reference';
import { DatabaseService, type Page } from '#database';
import { Refusal, required } from '#kernel';
import { SpanImportService } from './imports/span-import.service';
import { ENROLLED_ELSEWHERE, ENROLLING_LOCK, MemberImportService } from './imports/member-import.service';
import { MemberMatchService } from './member-match.service';
import { MemberSearchService } from './member-search.service';
import type { Member } from './records';
import { whereMemberInScope, whereSpanInScope } from './scope';
import { MEMBERS } from './tables';
import { type LikelyDuplicates, type MemberView, spanView, type SpanView } from './views';

const EVERY_SPAN = { limit: 100_000 };
const STATEWIDE = { board: null, upi: null };

/** One member, as staff see, enroll and edit it. Every look is audited. */
@Injectable()
export class MemberService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
    private readonly editor: RecordEditService,
    private readonly index: MemberMatchService,
    private readonly search: MemberSearchService,
    private readonly kind: MemberImportService,
    private readonly eligibility: SpanImportService,
  ) {}

  async show(actor: Actor, uci: string, { history = false } = {}): Promise<MemberView> {
    const member = await this.look(actor, uci);
    return { ...member, spans: (await this.spansOf(actor, uci, { ...EVERY_SPAN, history })).items };
  }

  async spans(actor: Actor, uci: string, request: HistoryRequest = EVERY_SPAN): Promise<Page<SpanView>> {
    await this.look(actor, uci);
    return this.spansOf(actor, uci, request);
  }

  async history(actor: Actor, uci: string): Promise<FormerRecord<Member>[]> {
    await this.look(actor, uci);
    const history = await this.kind.store.history(uci);
    return history.map((former) => ({ ...former, record: withSecretsMasked(MEMBERS, { ...former.record, uci }) }));
  }

  likelyDuplicates(actor: Actor, fields: object): Promise<LikelyDuplicates> {
    return this.search.likelyDuplicates(actor, this.editor.read(actor, this.kind, fields).row.values);
  }

  /** Two UCIs for one person let a service be paid twice, so a likely duplicate is refused until it is confirmed. */
  async enroll(actor: Actor, fields: object, { notDuplicate = false } = {}): Promise<Written<MemberView>> {
    const { row, load } = this.editor.read(actor, this.kind, fields);
    const given = row.values.uci;
    // The refusal is thrown after the commit, so that what it shows stays on the audit trail.
    const outcome = await this.database.transaction(async () => {
      await this.database.lock(ENROLLING_LOCK);
      if (given !== null && (await this.index.visible(STATEWIDE, [given])).size > 0) {
        return new Refusal('ALREADY_EXISTS', `UCI ${given} is taken. Leave it out to have one assigned.`);
      }
      const likely = await this.search.likelyDuplicates(actor, row.values);
      const warnings = warningsOf(likely);
      if (warnings.length > 0 && !notDuplicate) {
        const message = `${warnings.join(' ')} To enroll anyway, confirm that it is not a duplicate.`;
        return new Refusal('LIKELY_DUPLICATE', message, 'conflict', { ...likely });
      }
      const uci = given ?? required((await this.kind.enrollAsNew([row], load))[0], 'a UCI');
      if (given !== null) await this.kind.save([row], load);
      load.findings.refuseIfBad();
      return { ...(await this.show(actor, uci)), warnings };
    });
    if (outcome instanceof Refusal) throw outcome;
    return outcome;
  }

  async edit(actor: Actor, uci: string, fields: object): Promise<Written<MemberView>> {
    const stored = await this.kind.store.get(whereMemberInScope(actor), uci);
    return this.editor.edit(actor, this.kind, stored, fields, () => this.show(actor, uci));
  }

  /** Lays a span over the member's others. */
  cover(actor: Actor, uci: string, fields: object): Promise<Written<Page<SpanView>>> {
    return this.editor.lay(actor, this.eligibility, { ...fields, uci }, () => this.spans(actor, uci));
  }

  async withdrawSpan(actor: Actor, uci: string, id: number): Promise<Page<SpanView>> {
    await this.eligibility.withdraw(actor, uci, id);
    await this.audit.record(actor, { action: 'member.view', subject: uci });
    return this.spansOf(actor, uci, EVERY_SPAN);
  }

  private async look(actor: Actor, uci: string): Promise<Member> {
    const member = await this.kind.store.get(whereMemberInScope(actor), uci);
    await this.audit.record(actor, { action: 'member.view', subject: uci });
    return withSecretsMasked(MEMBERS, { ...member, uci });
  }

  private spansOf(actor: Actor, uci: string, request: HistoryRequest): Promise<Page<SpanView>> {
    return this.eligibility.store.page(whereSpanInScope(actor).and('uci = ?', uci), request, spanView);
  }
}

function warningsOf({ matches, atAnotherBoard }: LikelyDuplicates): string[] {
  const ucis = matches.map((member) => member.uci).join(' or ');
  return [
    ...(matches.length > 0 ? [`This may be member ${ucis}.`] : []),
    ...(atAnotherBoard ? [ENROLLED_ELSEWHERE] : []),
  ];
}
