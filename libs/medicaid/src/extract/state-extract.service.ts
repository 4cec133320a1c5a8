import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { type Actor, AuditService, type Scope, whereInScope } from '#access';
import { LedgerService, providerLock } from '#claims';
import {
  cursorKey,
  DatabaseService,
  type Page,
  pageOf,
  type PageRequest,
  pageSize,
  type RowOf,
  type Where,
} from '#database';
import { type CalendarDate, Clock, type Document, formatMoney, notFound } from '#kernel';
import { STATE_EXTRACTS, StateExtractEntity } from '../entities/state-extract.entity';
import type { ServiceSystem } from '../state-settings.service';
import { ExtractFileService } from './extract-file.service';

export interface Extract {
  id: number;
  /** The name of its file. */
  name: string;
  board: string;
  system: ServiceSystem;
  sentDate: CalendarDate;
  sentBy: string;
  claims: number;
  /** What the board paid for them. */
  net: string;
  /** Its claims that the state has not yet paid or rejected. */
  unanswered: number;
  notReceivedDate: CalendarDate | null;
  note: string | null;
}

const SHOWN = STATE_EXTRACTS.pick(
  'id',
  'board',
  'system',
  'sentDate',
  'sentBy',
  'claims',
  'net',
  'notReceivedDate',
  'note',
);

/** A sealed extract, which has its date and sender. */
type ExtractRow = RowOf<typeof SHOWN> & Pick<Extract, 'sentDate' | 'sentBy' | 'unanswered'>;

const SELECT = `SELECT ${SHOWN.sql},
  (SELECT count(*) FROM state_claims WHERE extract_id = id AND standing IN ('sent', 'pended')) AS unanswered
  FROM state_extracts`;

/** An extract holds many providers' claims, so a caller who is limited to one sees none. */
function whereVisible(scope: Scope): Where {
  return whereInScope(scope, { board: 'board', upi: 'NULL::text' }).and('sent_date IS NOT NULL');
}

function viewOf(row: ExtractRow): Extract {
  const name = `medicaid-${String(row.id).padStart(6, '0')}-${row.board}-${row.system}-${row.sentDate}.837`;
  return { ...row, name, net: formatMoney(row.net) };
}

/** The extracts that have been made. */
@Injectable()
export class StateExtractService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly ledger: LedgerService,
    private readonly files: ExtractFileService,
  ) {}

  /** Newest first. */
  async list(scope: Scope, filter: { board?: string } & PageRequest = {}): Promise<Page<Extract>> {
    const where = whereVisible(scope)
      .andIfGiven('board = ?', filter.board)
      .andIfGiven('id < ?', cursorKey(filter, 'number')[0]);
    const sql = `${SELECT} WHERE ${where.sql} ORDER BY id DESC LIMIT ${pageSize(filter) + 1}`;
    return pageOf(await this.database.query<ExtractRow>(sql, where.values), filter, (row) => [row.id], viewOf);
  }

  async show(scope: Scope, id: number): Promise<Extract> {
    const where = whereVisible(scope).and('id = ?', id);
    const row = await this.database.first<ExtractRow>(`${SELECT} WHERE ${where.sql}`, where.values);
    if (!row) throw notFound(`extract ${id}`);
    return viewOf(row);
  }

  /** The same bytes every time. */
  async file(actor: Actor, id: number): Promise<Document> {
    const { name, board } = await this.show(actor, id);
    await this.audit.record(actor, { action: 'medicaid.download', subject: String(id), board });
    return { name, mediaType: 'application/edi-x12', content: this.files.read(id) };
  }

  /** Its claims go in the next extract, except any that the state has answered or pended, and so plainly has. */
  async markNotReceived(actor: Actor, id: number, note?: string): Promise<Extract & { released: number }> {
    const { board } = await this.show(actor, id);
    const outstanding = `FROM state_claims JOIN claim_rows USING (claim_number)
      WHERE extract_id = $1 AND standing = 'sent' AND NOT reversal`;
    await this.database.transaction(async () => {
      const marked = { notReceivedDate: this.clock.today(), note: note ?? null, awaitsWriting: false };
      const { affected } = await this.database
        .repository(StateExtractEntity)
        .update({ id, notReceivedDate: IsNull() }, marked);
      if (affected === 0) return;
      await this.audit.record(actor, { action: 'medicaid.notReceived', subject: String(id), board });
    });
    let released = 0;
    for (const { upi } of await this.database.query<{ upi: string }>(`SELECT DISTINCT upi ${outstanding}`, [id])) {
      await this.database.transaction(async () => {
        await this.database.lock(providerLock(upi));
        const claims = await this.database.query<{ claimNumber: string }>(
          `UPDATE state_claims SET standing = 'notReceived'
           WHERE claim_number IN (SELECT claim_number ${outstanding} AND upi = $2) RETURNING claim_number`,
          [id, upi],
        );
        const numbers = claims.map((claim) => claim.claimNumber);
        await this.ledger.setStateStatus(numbers, null);
        released += numbers.length;
      });
    }
    return { ...(await this.show(actor, id)), released };
  }
}
