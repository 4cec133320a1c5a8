import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Rig, secondsOf } from '../rig';

/** The seconds that so many `worker` processes take over files that were uploaded beforehand, their start included. */
export async function workers(empty: Rig, paths: string[], count: number): Promise<number> {
  const headers = { authorization: `Bearer ${await empty.token('claims')}`, 'content-type': 'application/edi-x12' };
  const server = await empty.start('serve', '--port', '0', '--no-worker', '--as-of', '2026-11-02');
  for (const path of paths) {
    const reply = await fetch(`${server.url}/v1/files?wait=0`, { method: 'POST', headers, body: readFileSync(path) });
    if (!reply.ok) throw new Error(`An upload failed: ${await reply.text()}`);
    await reply.arrayBuffer();
  }
  await server.stop();

  let started: Awaited<ReturnType<Rig['start']>>[] = [];
  const seconds = await secondsOf(async () => {
    started = await Promise.all(Array.from({ length: count }, () => empty.start('worker')));
    await empty.withClient(async (client) => {
      while ((await client.query(`SELECT FROM jobs WHERE state IN ('queued', 'running') LIMIT 1`)).rowCount)
        await sleep(100);
    });
  });
  await Promise.all(started.map((worker) => worker.stop()));
  return seconds;
}
