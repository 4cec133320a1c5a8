import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { type ClaimFilter, type ClaimView, VIEW_COLUMNS, type ViewedRow, viewOf, whereClaims } from '#claims';
import { DatabaseService, type Page, type PageRequest } from '#database';
import { type CalendarDate, Clock } from '#kernel';
import { RuleSetService } from '#rules';
import { NoticeService } from '../forms/notice.service';
import { siftedPage } from './sift';
import { type Worklist, worklistsFor } from './worklist-facts';

export interface WorklistItem extends ClaimView {
  heldSince: CalendarDate | null;
  formId: number | null;
  noticeSentOn: CalendarDate | null;
}

const HELD = `hold_reasons <> '{}'`;
const ASKED_ABOUT = `claim_number IN (SELECT claim_number FROM correction_form_lines lines WHERE NOT EXISTS (
    SELECT FROM correction_form_answers WHERE form_id = lines.form_id AND claim_number = lines.claim_number))
  AND NOT reversal AND reversal_reason IS NULL AND NOT has_split AND NOT denied_by_staff AND NOT withdrawn`;

/** Holds and notices that have waited too long. The rules say how long that is. */
@Injectable()
export class WorklistService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly ruleSets: RuleSetService,
    private readonly notices: NoticeService,
  ) {}

  async page(actor: Actor, worklist: Worklist, query: ClaimFilter & PageRequest): Promise<Page<WorklistItem>> {
    const [rulebook, today] = [await this.ruleSets.rulebook(), this.clock.today()];
    const read = (after: string, limit: number) => {
      const where = whereClaims(actor, query)
        .and(worklist === 'noticeOverdue' ? ASKED_ABOUT : HELD)
        .and('claim_number > ?', after);
      const sql = `SELECT ${VIEW_COLUMNS.sql}, held_since FROM claim_rows WHERE ${where.sql} ORDER BY claim_number LIMIT ${limit}`;
      return this.database.prepared.query<ViewedRow & Pick<WorklistItem, 'heldSince'>>(sql, where.values);
    };
    await this.audit.record(actor, { action: 'claim.search', subject: worklist });
    return siftedPage(query, read, async (claims) => {
      const notices = await this.notices.of(claims.map((claim) => claim.claimNumber));
      const items: WorklistItem[] = [];
      for (const claim of claims) {
        const notice = notices.get(claim.claimNumber);
        const lists = await worklistsFor(claim.heldSince, notice, today, rulebook.inForce(claim.board, today));
        if (!lists.includes(worklist)) continue;
        const waiting = {
          heldSince: claim.heldSince,
          formId: notice?.formId ?? null,
          noticeSentOn: notice?.sentOn ?? null,
        };
        items.push(Object.assign(viewOf(claim), waiting));
      }
      return items;
    });
  }
}
