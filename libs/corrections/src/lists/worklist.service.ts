import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import {
  type ClaimFilter,
  type ClaimView,
  isDeniedAsDuplicate,
  LIVE_SQL,
  VIEW_COLUMNS,
  type ViewedRow,
  viewOf,
  whereClaims,
} from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService, type Page, type PageRequest } from '#database';
import { type CalendarDate, Clock, unique } from '#kernel';
import { RuleSetService } from '#rules';
import { CorrectionBatchService } from '../batch/correction-batch.service';
import { NoticeService } from '../forms/notice.service';
import { ConflictListService, NOTED_SQL } from './conflict-list.service';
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
  AND NOT reversal AND reversal_reason IS NULL AND NOT has_split AND NOT denied_by_staff AND NOT withdrawn
  AND reentered_as IS NULL`;

const CAUSE = '(left(coalesce(claim_rows.duplicate_of, claim_rows.resent_of, claim_rows.suspect_of), 10) COLLATE "C")';

/** For a board that tells lines apart by `duplicates_by`. */
const PLAINLY_ALIKE = `other.sent_values IS NULL AND other.place = claim_rows.place
  AND other.practitioner IS NOT DISTINCT FROM claim_rows.practitioner`;

/** Denials whose other claim no longer plainly pays for the same service. Deciding them again tells which are freed. */
const MAYBE_FREED = `status = 'denied' AND NOT has_split AND NOT withdrawn AND folded_into IS NULL AND reentered_as IS NULL
  AND ${CAUSE} IS NOT NULL AND NOT EXISTS (
    SELECT FROM claim_rows other
    WHERE other.claim_number BETWEEN ${CAUSE} AND ${CAUSE} || '~' AND ${LIVE_SQL} AND other.service_end IS NULL
      AND other.billed > 0 AND other.procedure = claim_rows.procedure AND other.modifiers = claim_rows.modifiers
      AND claim_rows.sent_values IS NULL AND (other.board <> ALL(?) OR ${PLAINLY_ALIKE}) OFFSET 0)`;

const CANDIDATES: Record<Worklist, string> = {
  needsNotice: HELD,
  longHold: HELD,
  noticeOverdue: ASKED_ABOUT,
  freedDuplicates: MAYBE_FREED,
  conflicts: `${NOTED_SQL} AND NOT reversal`,
};

/** Holds and notices that have waited too long, freed duplicates and changed conflicts. The rules say which claims are listed. */
@Injectable()
export class WorklistService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly catalogs: CatalogService,
    private readonly ruleSets: RuleSetService,
    private readonly notices: NoticeService,
    private readonly batches: CorrectionBatchService,
    private readonly conflicts: ConflictListService,
  ) {}

  async page(actor: Actor, worklist: Worklist, query: ClaimFilter & PageRequest): Promise<Page<WorklistItem>> {
    const [rulebook, today] = [await this.ruleSets.rulebook(), this.clock.today()];
    const values = worklist === 'freedDuplicates' ? [[...(await this.catalogs.current()).duplicatesBy.keys()]] : [];
    const read = (after: string, limit: number) => {
      const where = whereClaims(actor, query)
        .and(CANDIDATES[worklist], ...values)
        .and('claim_number > ?', after);
      const sql = `SELECT ${VIEW_COLUMNS.sql}, held_since FROM claim_rows WHERE ${where.sql} ORDER BY claim_number LIMIT ${limit}`;
      return this.database.prepared.query<ViewedRow & Pick<WorklistItem, 'heldSince'>>(sql, where.values);
    };
    await this.audit.record(actor, { action: 'claim.search', subject: worklist });
    return siftedPage(query, read, async (claims) => {
      const notices = await this.notices.of(claims.map((claim) => claim.claimNumber));
      const freed = worklist === 'freedDuplicates' ? await this.freedAmong(actor, claims) : undefined;
      const ucis = worklist === 'conflicts' ? unique(claims.map(({ uci }) => uci)) : [];
      const inConflict = await this.conflicts.confirm(actor, ucis);
      const items: WorklistItem[] = [];
      for (const claim of claims) {
        const notice = notices.get(claim.claimNumber);
        const lists = await worklistsFor(claim.heldSince, notice, today, rulebook.inForce(claim.board, today), {
          duplicateFreed: freed?.has(claim.claimNumber),
          conflictChanged: inConflict.has(claim.claimNumber),
        });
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

  /** Previews a refresh of each, so that the list holds just what a refresh would pay. */
  private async freedAmong(actor: Actor, rows: ViewedRow[]): Promise<Set<string>> {
    const freed = new Set<string>();
    if (rows.length === 0) return freed;
    const named = await this.batches.named(
      actor,
      rows.map((row) => row.claimNumber),
    );
    const { batch, claims } = await this.batches.open(actor, { ...named, preview: true });
    for (const claim of claims.filter((each) => isDeniedAsDuplicate(each, batch.rulesFor(each)))) {
      if ((await batch.apply(claim, { action: 'refresh' })).outcome === 'changed') freed.add(claim.claimNumber);
      batch.ledger.undoTo(0);
    }
    return freed;
  }
}
