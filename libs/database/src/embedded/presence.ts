import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Tells one process from a later one with the same id. Undefined when it has ended. */
export function startTimeOf(pid: number): string | undefined {
  try {
    if (!existsSync('/proc/self/stat')) return process.kill(pid, 0) && 'unknown';
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM' ? 'unknown' : undefined;
  }
}

/** A process's mark in a folder. The mark of a killed process counts for nothing, so none is ever stale. */
export class Presence {
  private readonly name = `${process.pid}_${startTimeOf(process.pid)}_${randomUUID()}`;

  constructor(private readonly folder: string) {}

  enter(): void {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, this.name), '');
  }

  leave(): void {
    rmSync(join(this.folder, this.name), { force: true });
  }

  isAlone(): boolean {
    for (const name of readdirSync(this.folder)) {
      if (name === this.name) continue;
      const [pid, startTime] = name.split('_');
      if (startTime !== undefined && startTimeOf(Number(pid)) === startTime) return false;
      rmSync(join(this.folder, name), { force: true });
    }
    return true;
  }
}

/** A lock between processes: enter, and go on only if nobody else is there. */
export async function alone<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const presence = new Presence(folder);
  for (presence.enter(); !presence.isAlone(); presence.enter()) {
    presence.leave();
    await sleep(10 + Math.random() * 50);
  }
  try {
    return await work();
  } finally {
    presence.leave();
  }
}
