import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { databaseUnavailable } from '../errors';
import type { SystemAccount } from './programs';

const STAGING = 'postgres-staging-';

/** The server's account may be barred from the folders above its own. Linux lets it go by its working directory. */
export function reachable(folder: string, account: SystemAccount): string {
  return account.uid !== undefined && process.platform === 'linux' ? '/proc/self/cwd' : folder;
}

/** Makes the server's files beside their real place, so that an interrupted first start leaves nothing half made. */
export function initialize(data: string, passwordFile: string, programs: string, account: SystemAccount): void {
  const folder = dirname(data);
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith(STAGING))) {
    rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 10 });
  }
  const staging = mkdtempSync(join(folder, STAGING));
  const password = randomBytes(24).toString('hex');
  writeFileSync(passwordFile, password, { mode: 0o600, flush: true });
  chownSync(staging, account.uid ?? -1, account.gid ?? -1);
  const run = (program: string, flags: string[], input = ''): void => {
    const options = { ...account, cwd: staging, env: { LC_ALL: 'C', PGDATA: reachable(staging, account) }, input };
    const result = spawnSync(join(programs, program), flags, options);
    if (result.status === 0) return;
    rmSync(staging, { recursive: true, force: true });
    const cause = result.error?.message ?? result.signal ?? String(result.stderr).trim();
    throw databaseUnavailable(`The embedded PostgreSQL could not be set up in ${folder}: ${cause}`);
  };
  run('initdb', ['--username=claimboard', '--encoding=UTF8', '--locale=C', '--no-instructions']);
  run('postgres', ['--single', '-c', 'exit_on_error=on', 'postgres'], `ALTER ROLE claimboard PASSWORD '${password}'\n`);
  writeFileSync(join(staging, 'pg_hba.conf'), 'host all all 127.0.0.1/32 scram-sha-256\n', { flush: true });
  renameSync(staging, data);
}
