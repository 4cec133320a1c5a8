import { Body, Controller, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import {
  type AuthenticatedActor,
  type Permission,
  permissionsOf,
  type Role,
  SessionService,
  UserService,
} from '#access';
import { type CalendarDate, Clock, forbidden, Refusal, required } from '#kernel';
import { Allow, Caller, Open } from '../http/access.guard';
import { clearSessionCookie, credentialOf, refuseCrossSite, setSessionCookie } from '../http/credentials';
import { RateLimitService } from '../http/rate-limit.service';
import { OwnPasswordBody, SignInBody } from './access.dto';

export interface Me {
  name: string;
  roles: readonly Role[];
  board: string | null;
  upi: string | null;
  permissions: Permission[];
  /** The minutes without a request after which a sign-in ends. Null for a token. */
  idleMinutes: number | null;
  /** The business date. */
  today: CalendarDate;
}

@ApiTags('Sign-in')
@Controller('v1')
export class SignInController {
  constructor(
    private readonly sessions: SessionService,
    private readonly users: UserService,
    private readonly limits: RateLimitService,
    private readonly clock: Clock,
  ) {}

  @Post('sign-in')
  @HttpCode(200)
  @Open()
  @ApiOperation({ summary: 'Sign in, and get a cookie' })
  async signIn(@Body() body: SignInBody, @Res({ passthrough: true }) response: Response): Promise<Me> {
    refuseCrossSite(response.req);
    await this.limits.countSignIn(body.name, response.req.ip);
    const { secret, identity } = await this.sessions.signIn(body.name, body.password);
    setSessionCookie(response, secret);
    return this.me(identity);
  }

  @Post('sign-out')
  @HttpCode(204)
  @Allow('self.read')
  @ApiOperation({ summary: 'Sign out' })
  async signOut(
    @Caller() caller: AuthenticatedActor,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    await this.sessions.signOut(caller, required(credentialOf(request), 'a credential').secret);
    clearSessionCookie(response);
  }

  @Get('me')
  @Allow('self.read')
  @ApiOperation({ summary: 'Show who is calling, and what they may do' })
  me(@Caller() caller: AuthenticatedActor): Me {
    const { name, roles, board, upi, tokenId } = caller;
    const idleMinutes = tokenId === null ? this.sessions.idleMinutes : null;
    return { name, roles, board, upi, permissions: permissionsOf(caller), idleMinutes, today: this.clock.today() };
  }

  @Post('me/password')
  @HttpCode(204)
  @Allow('self.read')
  @ApiOperation({ summary: "Change one's own password, which ends one's other sign-ins" })
  async changePassword(
    @Caller() caller: AuthenticatedActor,
    @Body() body: OwnPasswordBody,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    if (caller.tokenId !== null) throw forbidden('A token has no password.');
    await this.limits.countSignIn(caller.name, response.req.ip);
    if (!(await this.sessions.confirm(caller.name, body.current))) {
      throw new Refusal('WRONG_PASSWORD', 'The current password is wrong, or the account is locked.', 'invalid');
    }
    await this.users.setPassword(caller, caller.name, body.password);
    setSessionCookie(response, (await this.sessions.signIn(caller.name, body.password)).secret);
  }
}
