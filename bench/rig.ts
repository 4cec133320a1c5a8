import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { PACKAGE_ROOT } from '#kernel';

const COMMAND = join(PACKAGE_ROOT, 'bin/claimboard.js');

export interface Timing {
  seconds: number;
  /** What the command's own process used of the cores. PostgreSQL's share is not in it. */
  cpuSeconds: number;
  /** The most memory that the command's own process held. */
  megabytes: number;
  /** The file that holds what it printed. */
  output: string;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** One database, and the built command run against it as a user would run it. */
export class Rig {
  constructor(
    readonly url: string,
    readonly folder: string,
  ) {}

  /** A new database on the same server: empty, or a copy of this one. */
  async sibling(name: string, copy = false): Promise<Rig> {
    const own = new URL(this.url).pathname.slice(1);
    const server = new Rig(this.url.replace(/[^/]+$/, 'postgres'), this.folder);
    await server.withClient(async (client) => {
      await client.query(`DROP DATABASE IF EXISTS ${name}`);
      await client.query(`CREATE DATABASE ${name}${copy ? ` TEMPLATE ${own}` : ''}`);
    });
    return new Rig(this.url.replace(/[^/]+$/, name), this.folder);
  }

  async withClient<T>(work: (client: Client) => Promise<T>): Promise<T> {
    const client = new Client(this.url);
    await client.connect();
    return work(client).finally(() => client.end());
  }

  /** The time includes starting the process. */
  async time(...words: string[]): Promise<Timing> {
    const [output, usage] = [join(this.folder, 'output.json'), join(this.folder, 'usage.json')];
    const stdout = openSync(output, 'w');
    const seconds = await secondsOf(async () => {
      const child = spawn(
        process.execPath,
        ['--require', join(__dirname, 'report-usage.js'), COMMAND, ...words, '--json'],
        {
          env: { ...process.env, DATABASE_URL: this.url, BENCH_USAGE_FILE: usage },
          stdio: ['ignore', stdout, 'inherit'],
        },
      );
      const [status] = (await once(child, 'exit')) as [number];
      if (status !== 0)
        throw new Error(`claimboard ${words[0]} failed: ${readFileSync(output, 'utf8').slice(0, 2000)}`);
    });
    closeSync(stdout);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(usage, 'utf8')) as NodeJS.ResourceUsage;
    return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, output };
  }

  async json<Result>(...words: string[]): Promise<Result> {
    return JSON.parse(readFileSync((await this.time(...words)).output, 'utf8')) as Result;
  }

  /** Starts `serve` or `worker`, and waits for its first words. */
  async start(...words: string[]): Promise<{ url: string; stop: () => Promise<unknown> }> {
    const env = { ...process.env, DATABASE_URL: this.url, CLAIMBOARD_LOG_LEVEL: 'error' };
    const child = spawn(process.execPath, [COMMAND, ...words, '--json'], { env, stdio: ['ignore', 'pipe', 'inherit'] });
    const [printed] = (await once(child.stdout, 'data')) as [Buffer];
    return { url: (JSON.parse(printed.toString()) as { url?: string }).url ?? '', stop: () => stop(child) };
  }

  async token(role: string, ...scope: string[]): Promise<string> {
    const name = `bench-${role}-${scope.at(-1) ?? 'state'}`;
    return (await this.json<{ token: string }>('tokens', 'create', '--name', name, '--role', role, ...scope)).token;
  }
}

function stop(child: ChildProcess): Promise<unknown> {
  child.kill();
  return once(child, 'exit');
}
