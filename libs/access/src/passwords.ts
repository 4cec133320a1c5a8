import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Refusal } from '#kernel';

export const MIN_PASSWORD_LENGTH = 12;

/** 32 MB a hash. Each stored hash carries its own cost, so this can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 3 };

function derive(password: string, salt: string, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { ...cost, maxmem: 256 * cost.N * cost.r };
    scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

function weakness(password: string, userName: string): string | undefined {
  if ([...password].length < MIN_PASSWORD_LENGTH) return `have at least ${MIN_PASSWORD_LENGTH} characters`;
  if (new Set(password).size < 5) return 'have at least 5 different characters';
  if (password.toLowerCase().replaceAll(userName, '').length < 8) return 'be more than the name of the user';
  return undefined;
}

export async function hashNewPassword(password: string, userName: string): Promise<string> {
  const fault = weakness(password, userName);
  if (fault) throw new Refusal('WEAK_PASSWORD', `A password must ${fault}.`, 'invalid');
  const salt = randomBytes(16).toString('base64url');
  return ['scrypt', COST.N, COST.r, COST.p, salt, (await derive(password, salt, COST)).toString('hex')].join('$');
}

/** With no hash it takes as long and gives false, so that timing does not tell which names exist. */
export async function passwordMatches(password: string, stored: string | undefined): Promise<boolean> {
  const [, N = COST.N, r = COST.r, p = COST.p, salt = '', key] = stored?.split('$') ?? [];
  const derived = await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'hex'));
}

export function generatePassword(): string {
  return randomBytes(12)
    .toString('hex')
    .replace(/.{6}(?!$)/g, '$&-');
}
