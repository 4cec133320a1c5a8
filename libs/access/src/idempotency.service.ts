import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { Repository } from 'typeorm';
import { columnsOf, DatabaseService, type RowOf } from '#database';
import { Refusal } from '#kernel';
import { KeptReplyEntity } from './entities/kept-reply.entity';
import { ReplyCipher } from './reply-cipher';

const ANSWER = columnsOf(KeptReplyEntity).pick('fingerprint', 'reply');
const KEPT_FOR = `interval '7 days'`;
const TOUCH_EVERY_MS = 5_000;
const ABANDONED_AFTER = `interval '60 seconds'`;
const LONGEST_WAIT_MS = 60_000;

/** The first use of a key. Exactly one of these ends it. */
export interface KeyReservation {
  /** `reply` is null when it cannot be kept. */
  keep(request: string, reply: Buffer | null): Promise<void>;
  /** For a request that changed nothing. */
  release(): Promise<void>;
}

export interface KeptReply {
  /** Refuses a request other than the one that was answered. */
  replyTo(request: string): Buffer;
}

/** Makes a write happen at most once for each caller and Idempotency-Key, across processes. */
@Injectable()
export class IdempotencyService {
  constructor(private readonly database: DatabaseService) {}

  private get replies(): Repository<KeptReplyEntity> {
    return this.database.repository(KeptReplyEntity);
  }

  /** Reserves the key, or waits for the reply of the request that has. */
  async take(secret: string, key: string): Promise<KeyReservation | KeptReply> {
    const cipher = new ReplyCipher(secret, key);
    await this.database.execute(`DELETE FROM kept_replies WHERE id IN (
      SELECT id FROM kept_replies WHERE touched_at < now() - ${KEPT_FOR} LIMIT 100 FOR UPDATE SKIP LOCKED)`);
    for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await sleep(50)) {
      const reserve = 'INSERT INTO kept_replies (id) VALUES ($1) ON CONFLICT DO NOTHING';
      if (await this.database.execute(reserve, [cipher.id])) return this.reservation(cipher);
      const row = await this.database.first<RowOf<typeof ANSWER> & { abandoned: boolean }>(
        `SELECT ${ANSWER.sql}, touched_at < now() - ${ABANDONED_AFTER} AS abandoned FROM kept_replies WHERE id = $1`,
        [cipher.id],
      );
      if (row?.fingerprint) return { replyTo: (request) => replay(cipher, row, request) };
      if (row?.abandoned) throw outcomeUnknown();
    }
    throw new Refusal(
      'IDEMPOTENCY_IN_PROGRESS',
      'The first request with this Idempotency-Key is still running. Send it again later.',
    );
  }

  private reservation(cipher: ReplyCipher): KeyReservation {
    const touch = async () => this.replies.update(cipher.id, { touchedAt: () => 'now()' });
    const heartbeat = setInterval(() => void touch().catch(() => {}), TOUCH_EVERY_MS);
    heartbeat.unref();
    return {
      keep: async (request, reply) => {
        clearInterval(heartbeat);
        await this.replies.update(cipher.id, {
          fingerprint: cipher.fingerprint(request),
          reply: reply && cipher.encrypt(reply),
        });
      },
      release: async () => {
        clearInterval(heartbeat);
        await this.replies.delete(cipher.id);
      },
    };
  }
}

function replay(cipher: ReplyCipher, kept: RowOf<typeof ANSWER>, request: string): Buffer {
  if (kept.fingerprint !== cipher.fingerprint(request)) {
    throw new Refusal(
      'IDEMPOTENCY_KEY_REUSED',
      'This Idempotency-Key was used for a different request. Use a new key.',
    );
  }
  if (!kept.reply) throw outcomeUnknown();
  return cipher.decrypt(kept.reply);
}

/** Doing it again might do it twice. */
function outcomeUnknown(): Refusal {
  const message =
    'The first request with this Idempotency-Key may have taken effect, but its reply was not kept. Look, and if it has not, send it with a new key.';
  return new Refusal('IDEMPOTENCY_OUTCOME_UNKNOWN', message);
}
