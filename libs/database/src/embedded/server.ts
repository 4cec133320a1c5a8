import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chownSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '#kernel';
import { alone, Presence, startTimeOf } from './presence';
import { type Account, programFolder, serverAccount } from './programs';

export interface EmbeddedServer {
  url: string;
  /** Stops the server, unless another process is still using it. */
  leave: () => Promise<void>;
}

const SERVER_SETTINGS = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  fsync: 'on',
  shared_buffers: '512MB',
  work_mem: '32MB',
  max_wal_size: '4GB',
  max_connections: '200',
  random_page_cost: '1.1',
  // A failed statement and its row can hold health data.
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
};

/** Starts the data folder's server, or joins the one that is running. */
export async function joinEmbeddedServer(dataFolder: string): Promise<EmbeddedServer> {
  const folder = resolve(dataFolder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const cluster = new Cluster(folder);
  const user = new Presence(join(folder, 'users'));
  const lock = join(folder, 'lock');
  const url = await alone(lock, async () => {
    const port = await cluster.ensureRunning();
    user.enter();
    return `postgres://claimboard:${cluster.password}@127.0.0.1:${port}/postgres`;
  });
  const leave = () =>
    alone(lock, async () => {
      if (user.isAlone()) await cluster.stop();
      user.leave();
    });
  return { url, leave };
}

class Cluster {
  private readonly data: string;
  private readonly log: string;

  constructor(private readonly folder: string) {
    this.data = join(folder, 'postgres');
    this.log = join(folder, 'postgres.log');
  }

  get password(): string {
    return readFileSync(join(this.folder, 'password'), 'utf8');
  }

  async ensureRunning(): Promise<number> {
    let started: { failed: boolean } | undefined;
    for (;;) {
      const server = this.running();
      if (server?.ready) return server.port;
      if (started?.failed) throw this.failure(`See ${this.log}.`);
      if (!server) started ??= await this.start();
      await sleep(10);
    }
  }

  async stop(): Promise<void> {
    const server = this.running();
    if (server) process.kill(server.pid, 'SIGINT');
    while (this.running()) await sleep(10);
  }

  private running(): { pid: number; port: number; ready: boolean } | undefined {
    let lines: string[];
    try {
      lines = readFileSync(join(this.data, 'postmaster.pid'), 'utf8').split('\n');
    } catch {
      return undefined;
    }
    const pid = Number(lines[0]);
    if (!(pid > 0) || startTimeOf(pid) === undefined) return undefined;
    return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
  }

  private async start(): Promise<{ failed: boolean }> {
    const account = serverAccount();
    const programs = programFolder(account);
    if (!existsSync(this.data)) this.initialize(programs, account);
    const settings = Object.entries({ ...SERVER_SETTINGS, port: await freePort() });
    const flags = ['-D', reachable(this.data, account), ...settings.map(([name, value]) => `--${name}=${value}`)];
    const log = openSync(this.log, 'a', 0o600);
    const server = spawn(join(programs, 'postgres'), flags, {
      ...account,
      cwd: this.data,
      env: { LC_ALL: 'C' },
      detached: true,
      stdio: ['ignore', log, log],
    });
    closeSync(log);
    const outcome = { failed: false };
    const fail = () => (outcome.failed = true);
    server.on('exit', fail).on('error', fail).unref();
    return outcome;
  }

  /** In a folder beside the real one, so that an interrupted first start leaves nothing half made. */
  private initialize(programs: string, account: Account): void {
    const staging = join(this.folder, `staging-${process.pid}`);
    const password = randomBytes(24).toString('hex');
    mkdirSync(staging, { mode: 0o700 });
    writeFileSync(join(this.folder, 'password'), password, { mode: 0o600, flush: true });
    chownSync(staging, account.uid ?? -1, account.gid ?? -1);
    const run = (program: string, flags: string[], input = ''): void => {
      const options = { ...account, cwd: staging, env: { LC_ALL: 'C', PGDATA: reachable(staging, account) }, input };
      const result = spawnSync(join(programs, program), flags, options);
      if (result.status === 0) return;
      rmSync(staging, { recursive: true, force: true });
      throw this.failure(result.error?.message ?? String(result.stderr));
    };
    run('initdb', ['--username=claimboard', '--encoding=UTF8', '--locale=C', '--no-instructions']);
    run(
      'postgres',
      ['--single', '-c', 'exit_on_error=on', 'postgres'],
      `ALTER ROLE claimboard PASSWORD '${password}'\n`,
    );
    writeFileSync(join(staging, 'pg_hba.conf'), 'host all all 127.0.0.1/32 scram-sha-256\n', { flush: true });
    renameSync(staging, this.data);
  }

  private failure(advice: string): Refusal {
    return new Refusal('DATABASE_UNAVAILABLE', `The embedded PostgreSQL did not start. ${advice}`, 'unavailable');
  }
}

/** The server's account may be barred from the folders above its own. Linux lets it go by its working directory. */
function reachable(folder: string, account: Account): string {
  return account.uid !== undefined && process.platform === 'linux' ? '/proc/self/cwd' : folder;
}

function freePort(): Promise<number> {
  return new Promise((resolvePort, reject) => {
    const probe = createServer().on('error', reject);
    probe.listen(0, '127.0.0.1', () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolvePort(port));
    });
  });
}
