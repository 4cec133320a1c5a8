import { Injectable } from '@nestjs/common';
import { MoreThan, type Repository } from 'typeorm';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize } from '#database';
import { forbidden, invalid, notFound, Refusal } from '#kernel';
import type { Actor, AuthenticatedActor } from './actor';
import { AuditService } from './audit.service';
import { checkedGrant, type Grant } from './grant';
import { generatePassword, hashNewPassword } from './passwords';
import { SessionEntity } from './entities/session.entity';
import { TokenService } from './token.service';
import { canonicalUserName, presentUser, type User, UserEntity } from './entities/user.entity';

export interface UserWithPassword extends User {
  /** The generated password, given once. Null when one was chosen. */
  password: string | null;
}

type Admin = Actor & Partial<AuthenticatedActor>;

const UNLOCKED = { failedSignIns: 0, lockedUntil: null };

/** People who sign in. None is ever deleted, so a name in the audit trail always means one person. */
@Injectable()
export class UserService {
  constructor(
    private readonly database: DatabaseService,
    private readonly tokens: TokenService,
    private readonly audit: AuditService,
  ) {}

  private get users(): Repository<UserEntity> {
    return this.database.repository(UserEntity);
  }

  /** There is no default password: without a chosen one, one is generated. */
  async create(actor: Actor, holder: Actor, chosen?: string): Promise<UserWithPassword> {
    const grant = checkedGrant(holder);
    const name = canonicalUserName(holder.name);
    if (!/^[a-z0-9][a-z0-9._@+-]{0,99}$/.test(name)) {
      throw invalid(
        'A user name has up to 100 letters, digits and the signs . _ @ + -, and starts with a letter or digit.',
      );
    }
    const password = chosen ?? generatePassword();
    const passwordHash = await hashNewPassword(password, name);
    return this.database.transaction(async () => {
      await this.database.lock(`user ${name}`);
      if (await this.users.existsBy({ name })) throw new Refusal('USER_EXISTS', `There is already a user ${name}.`);
      const user = this.users.create({
        ...grant,
        ...UNLOCKED,
        name,
        passwordHash,
        disabled: false,
        lastSignInAt: null,
      });
      await this.users.insert(user);
      await this.audit.record(actor, {
        action: 'user.create',
        subject: name,
        board: grant.board,
        details: { ...grant },
      });
      return { ...presentUser(user), password: chosen === undefined ? password : null };
    });
  }

  async list(request: PageRequest = {}): Promise<Page<User>> {
    const [after = ''] = cursorKey(request, 'string');
    const where = { name: MoreThan(String(after)) };
    const users = await this.users.find({ where, order: { name: 'ASC' }, take: pageSize(request) + 1 });
    return pageOf(users, request, (user) => [user.name], presentUser);
  }

  async find(name: string): Promise<User | undefined> {
    const user = await this.users.findOneBy({ name: canonicalUserName(name) });
    return user ? presentUser(user) : undefined;
  }

  /** Replaces the roles and scope. It holds from the user's next request. */
  async grant(actor: Admin, name: string, given: Grant): Promise<User> {
    const grant = checkedGrant(given);
    return this.change(actor, name, 'user.grant', grant, async (user) => {
      if (user.id === actor.userId) throw forbidden('Your own roles are for another admin to change.');
      if (!grant.roles.includes('admin')) await this.tokens.revokeMadeBy(actor, user.id);
    });
  }

  /** Ends the user's sign-ins, and the tokens that they made. */
  disable(actor: Admin, name: string): Promise<User> {
    return this.change(actor, name, 'user.disable', { disabled: true }, async (user) => {
      if (user.id === actor.userId) throw forbidden('Your own account is for another admin to disable.');
      await this.signOutEverywhere(user);
      await this.tokens.revokeMadeBy(actor, user.id);
    });
  }

  /** Also lifts a lock-out. */
  enable(actor: Actor, name: string): Promise<User> {
    return this.change(actor, name, 'user.enable', { disabled: false, ...UNLOCKED });
  }

  /** Ends the user's sign-ins, and lifts a lock-out. */
  async setPassword(actor: Actor, name: string, chosen?: string): Promise<UserWithPassword> {
    const password = chosen ?? generatePassword();
    const changes = { passwordHash: await hashNewPassword(password, canonicalUserName(name)), ...UNLOCKED };
    const user = await this.change(actor, name, 'user.password', changes, (user) => this.signOutEverywhere(user));
    return { ...user, password: chosen === undefined ? password : null };
  }

  private async signOutEverywhere(user: UserEntity): Promise<void> {
    await this.database.repository(SessionEntity).delete({ userId: user.id });
  }

  private change(
    actor: Actor,
    name: string,
    action: string,
    changes: Partial<UserEntity>,
    before?: (user: UserEntity) => Promise<void>,
  ): Promise<User> {
    return this.database.transaction(async () => {
      const where = { name: canonicalUserName(name) };
      const found = await this.users.findOne({ where, lock: { mode: 'for_no_key_update' } });
      if (!found) throw notFound(`user ${where.name}`);
      await before?.(found);
      await this.users.update(found.id, changes);
      const user = { ...found, ...changes };
      const details = { roles: user.roles, board: user.board, upi: user.upi };
      await this.audit.record(actor, { action, subject: user.name, board: user.board, details });
      return presentUser(user);
    });
  }
}
