import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService, snakeCase, Where } from '#database';
import type { CalendarDate } from '#kernel';
import type { Authorization, AuthorizationStatus, DenialReason, Terms } from './authorization';

export interface AuthorizationEvent extends Terms {
  id: number;
  at: Date;
  businessDate: CalendarDate;
  actor: string;
  action: string;
  status: AuthorizationStatus;
  reason: DenialReason | null;
  note: string | null;
}

export interface AuthorizationChange {
  action: string;
  after: Authorization;
}

const SELECT = `SELECT authorization_number, board, uci, upi, procedure, from_date AS "from", to_date AS "to", units,
  status, reason, note, requested_from, requested_to, requested_units, received_date, changed_on, origin
  FROM authorizations`;
const STATE = ['status', 'from_date', 'to_date', 'units', 'reason', 'note'];
const CHANGEABLE = [...STATE, 'requested_from', 'requested_to', 'requested_units', 'changed_on', 'origin'];

/** The stored authorizations and their history. It applies no scope. */
@Injectable()
export class AuthorizationStorageService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
  ) {}

  /** In order of number. */
  find(where: Where, limit?: number): Promise<Authorization[]> {
    const sql = `${SELECT} WHERE ${where.sql} ORDER BY authorization_number LIMIT ${limit ?? 'ALL'}`;
    return this.database.query(sql, where.values);
  }

  stream(where: Where): AsyncGenerator<Authorization[]> {
    return this.database.stream(`${SELECT} WHERE ${where.sql} ORDER BY authorization_number`, where.values);
  }

  ofMembers(ucis: readonly string[]): Promise<Authorization[]> {
    return this.find(new Where().and('uci = ANY(?)', ucis));
  }

  /** Oldest first. */
  events(authorizationNumber: string): Promise<AuthorizationEvent[]> {
    return this.database.query(
      `SELECT id, at, business_date, actor, action, status, from_date AS "from", to_date AS "to", units, reason, note
       FROM authorization_events WHERE authorization_number = $1 ORDER BY id`,
      [authorizationNumber],
    );
  }

  /** Passes over any that an import has taken. */
  async nextNumbers(count: number): Promise<string[]> {
    const numbers: string[] = [];
    while (numbers.length < count) {
      const free = await this.database.query<{ number: string }>(
        `WITH drawn AS MATERIALIZED (SELECT 'AU' || nextval('authorization_serials') AS number FROM generate_series(1, $1))
         SELECT number FROM drawn
         WHERE NOT EXISTS (SELECT FROM authorizations WHERE authorization_number = number COLLATE "C") ORDER BY number`,
        [count - numbers.length],
      );
      for (const { number } of free) numbers.push(number);
    }
    return numbers;
  }

  /** Adds or updates them. The caller has locked their members, so no claim is being decided on the old terms. */
  async save(actor: Actor, changes: readonly AuthorizationChange[]): Promise<void> {
    if (changes.length === 0) return;
    const latest = new Map(changes.map(({ after }) => [after.authorizationNumber, rowOf(after)]));
    const saved = await this.database.execute(
      `INSERT INTO authorizations SELECT * FROM json_populate_recordset(NULL::authorizations, $1)
       ON CONFLICT (authorization_number) DO UPDATE SET ${CHANGEABLE.map((column) => `${column} = excluded.${column}`).join(', ')}
       WHERE authorizations.uci = excluded.uci`,
      [JSON.stringify([...latest.values()])],
    );
    if (saved !== latest.size) throw new Error('An authorization number was taken for another member meanwhile');
    await this.database.copyCells(
      'authorization_events',
      ['authorization_number', 'business_date', 'actor', 'action', ...STATE],
      changes.map(({ action, after: { authorizationNumber, changedOn, status, from, to, units, reason, note } }) => {
        return [authorizationNumber, changedOn, actor.name, action, status, from, to, units, reason, note];
      }),
    );
    await this.audit.record(
      actor,
      changes.map(({ action, after }) => {
        return { action: `authorization.${action}`, subject: after.authorizationNumber, board: after.board };
      }),
    );
  }
}

function rowOf({ from, to, ...rest }: Authorization): object {
  const columns = Object.entries(rest).map(([key, value]): [string, unknown] => [snakeCase(key), value]);
  return { ...Object.fromEntries(columns), from_date: from, to_date: to };
}
