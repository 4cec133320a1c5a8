import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { columnsOf, DatabaseService, Where } from '#database';
import { everyUciSql } from '#membership';
import { AuthorizationEventEntity } from './entities/authorization-event.entity';
import { type Authorization, AuthorizationEntity } from './entities/authorization.entity';

export interface AuthorizationChange {
  action: string;
  after: Authorization;
}

const COLUMNS = columnsOf(AuthorizationEntity);
const KEPT_UCI = '(SELECT kept_uci FROM member_rows WHERE uci = authorizations.uci)';
const SELECT = `SELECT ${COLUMNS.omit('uci').sql}, ${KEPT_UCI} AS uci FROM authorizations`;
const CHANGEABLE = COLUMNS.omit('authorizationNumber', 'board', 'uci', 'upi', 'procedure', 'receivedDate').names;
const NEW_EVENT = columnsOf(AuthorizationEventEntity).omit('id', 'at');

/**
 * The stored authorizations and their history. It applies no scope. One that was given under a UCI that has since been
 * merged is read as the kept member's, and stays stored as it was so that the merge can be undone.
 */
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
    return this.find(new Where().and(`uci = ANY(${everyUciSql('ANY(?)')})`, ucis));
  }

  /** Oldest first. */
  events(authorizationNumber: string): Promise<AuthorizationEventEntity[]> {
    return this.database
      .repository(AuthorizationEventEntity)
      .find({ where: { authorizationNumber }, order: { id: 'ASC' } });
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
       WHERE excluded.uci IN (authorizations.uci, ${KEPT_UCI})`,
      [JSON.stringify([...latest.values()])],
    );
    if (saved !== latest.size) throw new Error('An authorization number was taken for another member meanwhile');
    await this.database.copy(
      NEW_EVENT,
      changes.map(({ action, after }) => ({ ...after, businessDate: after.changedOn, actor: actor.name, action })),
    );
    await this.audit.record(
      actor,
      changes.map(({ action, after }) => {
        return { action: `authorization.${action}`, subject: after.authorizationNumber, board: after.board };
      }),
    );
  }
}

/** By the names in SQL. */
function rowOf(authorization: Authorization): object {
  return Object.fromEntries(
    COLUMNS.list.map(({ name, property }) => [name, authorization[property as keyof Authorization]]),
  );
}
