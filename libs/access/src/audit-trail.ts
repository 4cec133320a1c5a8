import { Injectable } from '@nestjs/common';
import { Database } from '#database';
import type { Actor } from './actor';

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

@Injectable()
export class AuditTrail {
  constructor(private readonly database: Database) {}

  /** Call it in the transaction of the change, so that neither is stored without the other. */
  async record(actor: Actor, entries: AuditEntry | readonly AuditEntry[]): Promise<void> {
    const rows = [entries].flat().map(({ action, subject, board, details }) => {
      return [actor.name, action, subject, board ?? actor.board, details && JSON.stringify(details)];
    });
    await this.database.copy('audit_entries', ['actor', 'action', 'subject', 'board', 'details'], rows);
  }
}
