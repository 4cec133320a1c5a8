import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

/** All that is stored is derived from the caller's secret, since a request can hold a password and a reply a token. */
export class ReplyCipher {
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

  encrypt(plain: Buffer): Buffer {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.derive('reply'), iv);
    return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  }

  decrypt(stored: Buffer): Buffer {
    const decipher = createDecipheriv(CIPHER, this.derive('reply'), stored.subarray(0, IV_BYTES));
    decipher.setAuthTag(stored.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(stored.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
  }

  private derive(...parts: string[]): Buffer {
    return createHmac('sha256', this.secret)
      .update(JSON.stringify([this.key, ...parts]))
      .digest();
  }
}
