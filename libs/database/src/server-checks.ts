import type { DataSource } from 'typeorm';
import { badSetting, Refusal, type Settings } from '#kernel';
import { databaseUnavailable } from './errors';

const OLDEST_VERSION = 15;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'there is no such host',
  '28P01': 'the user or password is wrong',
  '3D000': 'there is no such database, so create it first',
};

export function outsideUrl(settings: Settings): string | undefined {
  const url = settings.optional('DATABASE_URL');
  // pg also takes a URL with no host, for a socket.
  if (!url || (/^postgres(ql)?:\/\//.test(url) && URL.canParse(url.replace('@/', '@localhost/')))) return url;
  throw badSetting(
    'DATABASE_URL',
    'like postgres://user:password@host:5432/database, with signs in the password percent-encoded',
  );
}

export function cannotConnect(error: Error & { code?: string }, url: string): Refusal {
  const withoutSecrets = url.replace(/^.*@|^\w+:\/\//, '').replace(/\?.*/, '');
  const cause = CAUSES[error.code ?? ''] ?? error.message;
  return databaseUnavailable(
    `Cannot connect to PostgreSQL at ${withoutSecrets}: ${cause}. Check DATABASE_URL and the server.`,
  );
}

export function notPermitted(): Refusal {
  return databaseUnavailable(
    'The user in DATABASE_URL lacks a right. Make it the owner of its database; it need not be a superuser.',
  );
}

export function refuseUnfitServer({ version, encoding }: { version: number; encoding: string }): void {
  if (version < OLDEST_VERSION) {
    const message = `The server runs PostgreSQL ${version}, and Claimboard needs ${OLDEST_VERSION} or later.`;
    throw new Refusal('DATABASE_TOO_OLD', message, 'unavailable');
  }
  // SQL_ASCII stores whatever bytes it is given, so it loses nothing.
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return;
  throw databaseUnavailable(
    `The database's encoding is ${encoding}, which cannot hold every name. Create it with ENCODING 'UTF8'.`,
  );
}

export async function checkServer(dataSource: DataSource): Promise<void> {
  const [server] = await dataSource.query<[{ version: number; encoding: string }]>(
    `SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding`,
  );
  refuseUnfitServer(server);
}
