import { createHash } from 'node:crypto';
import { finished } from 'node:stream/promises';
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Request, Response } from 'express';
import { NEVER, type Observable } from 'rxjs';
import { IdempotencyService, type KeyReservation } from '#access';
import { LogService } from '#logging';
import { invalid } from '#kernel';
import type { CallerRequest } from './access.guard';
import { credentialOf } from './credentials';
import { recordReply, sendRecordedReply } from './recorded-reply';
import { isWrite } from './route-metadata';

/** Starts hashing the body as the route reads it. The function that it gives reads the rest, and describes the request. */
function describeRequest(request: Request): () => Promise<string> {
  const hash = createHash('sha256').update(JSON.stringify(request.body) ?? '');
  const emit = request.emit.bind(request) as (event: string, ...values: unknown[]) => boolean;
  // A 'data' listener would start the flow before the route is ready for it.
  request.emit = (event: string, ...values: unknown[]) => {
    if (event === 'data') hash.update(values[0] as Buffer);
    return emit(event, ...values);
  };
  return async () => {
    // A body that was cut short gives another hash, which is all that is needed of it.
    if (!request.readableEnded) await finished(request.resume()).catch(() => {});
    return `${request.method} ${request.originalUrl} ${hash.digest('hex')}`;
  };
}

@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(
    private readonly replies: IdempotencyService,
    private readonly log: LogService,
  ) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<CallerRequest>();
    const response = context.switchToHttp().getResponse<Response>();
    const key = request.get('Idempotency-Key');
    const secret = request.actor && credentialOf(request)?.secret;
    if (key === undefined || !secret || !isWrite(request)) return next.handle();
    if (key === '' || key.length > 255) throw invalid('An Idempotency-Key has 1 to 255 characters.');

    const description = describeRequest(request);
    const taken = await this.replies.take(secret, key);
    if ('replyTo' in taken) {
      sendRecordedReply(response.set('Idempotent-Replayed', 'true'), taken.replyTo(await description()));
      // Nest must not answer a second time.
      return NEVER;
    }
    recordReply(response, (reply) => this.settle(taken, response, description, reply));
    return next.handle();
  }

  private async settle(
    reservation: KeyReservation,
    response: Response,
    description: () => Promise<string>,
    reply: Buffer | null,
  ): Promise<void> {
    try {
      // A write that was refused or failed was rolled back, so it may be tried again.
      await (response.statusCode >= 400 ? reservation.release() : reservation.keep(await description(), reply));
    } catch (error) {
      this.log.error('reply not kept', error);
    }
  }
}
