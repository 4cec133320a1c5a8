import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { startTimeOf } from './presence';

export interface Postmaster {
  pid: number;
  port: number;
  ready: boolean;
}

export const pidFileOf = (data: string): string => join(data, 'postmaster.pid');

/** Stands on the server's command line. A folder keeps it when moved, and a copy of the folder has another. */
export function clusterNameOf(data: string): string {
  return `claimboard-${statSync(data, { bigint: true }).ino}`;
}

function commandLineOf(pid: number): string | undefined {
  if (process.platform === 'linux') return readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ');
  return spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout || undefined;
}

/** The id in a pid file may since have gone to another program, or belong to the server of the folder that was copied. */
function serves(pid: number, data: string): boolean {
  try {
    const line = commandLineOf(pid);
    if (line === undefined) return true;
    const name = /--cluster_name=(claimboard-\d+)/.exec(line)?.[1];
    if (name) return name === clusterNameOf(data);
    // One that was started by hand works in its data folder.
    if (!/(^|\/)postgres( |$)/.test(line)) return false;
    return process.platform !== 'linux' || statSync(`/proc/${pid}/cwd`).ino === statSync(data).ino;
  } catch (error) {
    // Where it cannot be told, the file is believed: two servers on one folder would ruin it.
    return !['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}

/** `stale` is a pid file that no server stands behind. */
export function findPostmaster(data: string): Postmaster | 'stale' | undefined {
  let lines: string[];
  try {
    lines = readFileSync(pidFileOf(data), 'utf8').split('\n');
  } catch {
    return undefined;
  }
  const pid = Number(lines[0]);
  // An empty file is being written this moment, or was when the machine stopped.
  if (!(pid > 0))
    return Date.now() - (statSync(pidFileOf(data), { throwIfNoEntry: false })?.mtimeMs ?? 0) > 2000
      ? 'stale'
      : undefined;
  if (startTimeOf(pid) === undefined || !serves(pid, data)) return 'stale';
  return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
}
