import { createHash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '#database';
import type { Actor } from './actor';
import { AuditTrail } from './audit-trail';

const digest = (token: string): Buffer => createHash('sha256').update(token).digest();

@Injectable()
export class Tokens {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
  ) {}

  /** The token is given once; only its hash is stored. */
  async create(actor: Actor, holder: Actor): Promise<{ token: string }> {
    const token = `cb_${randomBytes(32).toString('base64url')}`;
    await this.database.transaction(async () => {
      await this.database.execute('INSERT INTO tokens (hash, name, roles, board, upi) VALUES ($1, $2, $3, $4, $5)', [
        digest(token),
        holder.name,
        holder.roles,
        holder.board,
        holder.upi,
      ]);
      await this.audit.record(actor, { action: 'token.create', subject: holder.name, board: holder.board });
    });
    return { token };
  }

  authenticate(token: string): Promise<Actor | undefined> {
    return this.database.first<Actor>('SELECT name, roles, board, upi FROM tokens WHERE hash = $1', [digest(token)]);
  }
}
