import { type CanActivate, createParamDecorator, type ExecutionContext, Injectable, SetMetadata } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { type Actor, may, type Permission, rolesWith, Tokens } from '#access';
import { forbidden, Refusal, required } from '#kernel';

const ACCESS = 'access';

type CallerRequest = Request & { actor?: Actor };

/** Every route declares its permission. One that declares none is closed to everyone. */
export const Allow = (permission: Permission): MethodDecorator => SetMetadata(ACCESS, permission);

export const Open = (): MethodDecorator => SetMetadata(ACCESS, 'open');

export const Caller = createParamDecorator((_: unknown, context: ExecutionContext) =>
  required(context.switchToHttp().getRequest<CallerRequest>().actor, 'a signed-in caller'),
);

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly tokens: Tokens,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const declared = this.reflector.get<Permission | 'open' | undefined>(ACCESS, context.getHandler());
    const permission = required(declared, 'the route to declare its permission');
    if (permission === 'open') return true;
    const request = context.switchToHttp().getRequest<CallerRequest>();
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    request.actor = token ? await this.tokens.authenticate(token) : undefined;
    if (!request.actor) {
      throw new Refusal('UNAUTHENTICATED', 'Send a valid token as "Authorization: Bearer TOKEN".', 'unauthenticated');
    }
    if (!may(request.actor, permission)) throw forbidden(`This needs the role ${rolesWith(permission).join(' or ')}.`);
    return true;
  }
}
