import { Injectable } from '@nestjs/common';
import {
  columnsOf,
  cursorKey,
  DatabaseService,
  type Page,
  pageOf,
  type PageRequest,
  pageSize,
  type RowOf,
  type Where,
} from '#database';
import type { CalendarDate } from '#kernel';
import type { Actor, AuthenticatedActor } from './actor';
import { AuditEntryEntity } from './entities/audit-entry.entity';
import { whereInScope } from './scope';

export interface AuditEntry {
  /** `area.verb`, such as `claim.hold` or `member.view`. */
  action: string;
  /** The number or id of what was acted on. */
  subject: string;
  /** The board whose record it is, where that is one board. The actor's by default. */
  board?: string | null;
  /** Ids, codes and counts only: no names, birth dates, SSNs or diagnoses. */
  details?: Record<string, unknown>;
}

export interface AuditRecord extends Readonly<AuditEntryEntity> {}

export interface AuditFilter extends PageRequest {
  actor?: string | undefined;
  /** A whole action, or an area such as `member`. */
  action?: string | undefined;
  subject?: string | undefined;
  board?: string | undefined;
  from?: CalendarDate | undefined;
  to?: CalendarDate | undefined;
}

const AUDIT_ENTRIES = columnsOf(AuditEntryEntity);
const WRITTEN = AUDIT_ENTRIES.omit('id', 'at');
const SELECT = `SELECT ${AUDIT_ENTRIES.sql} FROM audit_entries`;

/** With no zone in the text, JavaScript takes this machine's. */
const startOf = (date: CalendarDate): Date => new Date(`${date}T00:00`);

function whereMatching(actor: Actor, filter: AuditFilter): Where {
  return whereInScope(actor, { board: 'board' })
    .andIfGiven('actor = ?', filter.actor)
    .andIfGiven(`? IN (action, split_part(action, '.', 1))`, filter.action)
    .andIfGiven('subject = ?', filter.subject)
    .andIfGiven('board = ?', filter.board)
    .andIfGiven('at >= ?', filter.from && startOf(filter.from))
    .andIfGiven(`at < ?::timestamptz + interval '1 day'`, filter.to && startOf(filter.to));
}

@Injectable()
export class AuditService {
  private readonly store: (rows: RowOf<typeof WRITTEN>[]) => Promise<void>;

  constructor(private readonly database: DatabaseService) {
    this.store = database.shared(async (callers) => {
      await database.copy(WRITTEN, callers.flat());
      return callers.map(() => undefined);
    });
  }

  /** Call it in the transaction of the change, so that neither is stored without the other. */
  async record(actor: Actor & Partial<AuthenticatedActor>, entries: AuditEntry | readonly AuditEntry[]): Promise<void> {
    const rows = [entries].flat().map(({ action, subject, board, details }) => ({
      actor: actor.name,
      tokenId: actor.tokenId ?? null,
      action,
      subject,
      board: board ?? actor.board,
      details: details ?? null,
    }));
    if (rows.length > 0) await this.store(rows);
  }

  /** Newest first. */
  async list(actor: Actor, filter: AuditFilter = {}): Promise<Page<AuditRecord>> {
    const where = whereMatching(actor, filter).andIfGiven('id < ?', cursorKey(filter, 'number')[0]);
    const sql = `${SELECT} WHERE ${where.sql} ORDER BY id DESC LIMIT ${pageSize(filter) + 1}`;
    const records = await this.database.query<AuditRecord>(sql, where.values);
    return pageOf(
      records,
      filter,
      (record) => [record.id],
      (record) => record,
    );
  }

  /** Oldest first. */
  stream(actor: Actor, filter: AuditFilter = {}): AsyncGenerator<AuditRecord[]> {
    const where = whereMatching(actor, filter);
    return this.database.stream(`${SELECT} WHERE ${where.sql} ORDER BY id`, where.values);
  }
}
