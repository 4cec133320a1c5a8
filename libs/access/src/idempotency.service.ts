import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { Refusal } from '#kernel';

const KEPT_FOR = `interval '7 days'`;
const TOUCH_EVERY_MS = 5_000;
const ABANDONED_AFTER = `interval '60 seconds'`;
const LONGEST_WAIT_MS = 60_000;
const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

/** The first use of a key. Exactly one of these ends it. */
export interface Reservation {
  /** `reply` is null when it cannot be kept. */
  keep(request: string, reply: Buffer | null): Promise<void>;
  /** For a request that changed nothing. */
  release(): Promise<void>;
}

export interface KeptReply {
  /** Refuses a request other than the one that was answered. */
  replyTo(request: string): Buffer;
}

/** All that is stored is derived from the caller's secret, since a request can hold a password and a reply a token. */
class Seal {
  readonly id: string;

  constructor(
    private readonly secret: string,
    private readonly key: string,
  ) {
    this.id = this.derive('id').toString('hex');
  }

  fingerprint(request: string): string {
    return this.derive('request', request).toString('hex');
  }

  close(plain: Buffer): Buffer {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.derive('reply'), iv);
    return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  }

  open(sealed: Buffer): Buffer {
    const decipher = createDecipheriv(CIPHER, this.derive('reply'), sealed.subarray(0, IV_BYTES));
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
  }

  private derive(...parts: string[]): Buffer {
    return createHmac('sha256', this.secret)
      .update(JSON.stringify([this.key, ...parts]))
      .digest();
  }
}

/** Makes a write happen at most once for each caller and Idempotency-Key, across processes. */
@Injectable()
export class IdempotencyService {
  constructor(private readonly database: DatabaseService) {}

  /** Reserves the key, or waits for the reply of the request that has. */
  async take(secret: string, key: string): Promise<Reservation | KeptReply> {
    const seal = new Seal(secret, key);
    await this.database.execute(`DELETE FROM kept_replies WHERE id IN (
      SELECT id FROM kept_replies WHERE touched_at < now() - ${KEPT_FOR} LIMIT 100 FOR UPDATE SKIP LOCKED)`);
    for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await sleep(50)) {
      const reserve = 'INSERT INTO kept_replies (id) VALUES ($1) ON CONFLICT DO NOTHING';
      if (await this.database.execute(reserve, [seal.id])) return this.reservation(seal);
      const row = await this.database.first<{ fingerprint: string | null; reply: Buffer | null; abandoned: boolean }>(
        `SELECT fingerprint, reply, touched_at < now() - ${ABANDONED_AFTER} AS abandoned FROM kept_replies WHERE id = $1`,
        [seal.id],
      );
      if (row?.fingerprint) return { replyTo: (request) => replay(seal, row, request) };
      if (row?.abandoned) throw outcomeUnknown();
    }
    throw new Refusal(
      'IDEMPOTENCY_IN_PROGRESS',
      'The first request with this Idempotency-Key is still running. Send it again later.',
    );
  }

  private reservation(seal: Seal): Reservation {
    const touch = 'UPDATE kept_replies SET touched_at = now() WHERE id = $1';
    const heartbeat = setInterval(() => void this.database.execute(touch, [seal.id]).catch(() => {}), TOUCH_EVERY_MS);
    heartbeat.unref();
    const end = async (sql: string, ...values: unknown[]): Promise<void> => {
      clearInterval(heartbeat);
      await this.database.execute(sql, [seal.id, ...values]);
    };
    return {
      keep: (request, reply) =>
        end(
          'UPDATE kept_replies SET fingerprint = $2, reply = $3 WHERE id = $1',
          seal.fingerprint(request),
          reply && seal.close(reply),
        ),
      release: () => end('DELETE FROM kept_replies WHERE id = $1'),
    };
  }
}

function replay(seal: Seal, kept: { fingerprint: string | null; reply: Buffer | null }, request: string): Buffer {
  if (kept.fingerprint !== seal.fingerprint(request)) {
    throw new Refusal(
      'IDEMPOTENCY_KEY_REUSED',
      'This Idempotency-Key was used for a different request. Use a new key.',
    );
  }
  if (!kept.reply) throw outcomeUnknown();
  return seal.open(kept.reply);
}

/** Doing it again might do it twice. */
function outcomeUnknown(): Refusal {
  const message =
    'The first request with this Idempotency-Key may have taken effect, but its reply was not kept. Look, and if it has not, send it with a new key.';
  return new Refusal('IDEMPOTENCY_OUTCOME_UNKNOWN', message);
}
