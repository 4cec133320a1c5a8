import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { joinEmbeddedServer } from '#database';
import { BENEFITS } from './benefits/policy';
import { Rig } from './rig';
import { PLAIN } from './state/policy';
import { EXTRAS, printComparison, runWeek, type WeekPlan } from './week';

const FULL: WeekPlan[] = [
  { lines: 100_000, oneProvider: false, extras: ['plain', 'floor', 'trial', 'workers', 'benefits'] },
  { lines: 1_000_000, oneProvider: false, extras: ['plain', 'floor', 'history', 'latency', 'extract'] },
  { lines: 100_000, oneProvider: true, extras: ['floor'] },
  { lines: 1_000_000, oneProvider: true, extras: ['floor'] },
];

function plansFrom(args: string[]): WeekPlan[] {
  const options = { lines: { type: 'string' }, 'one-provider': { type: 'boolean' }, with: { type: 'string' } } as const;
  const { values } = parseArgs({ args, options });
  if (values.lines === undefined) return FULL;
  const lines = Number(values.lines);
  if (!(lines >= 20_000 && lines % 20 === 0)) throw new Error('--lines takes a multiple of 20, from 20000 on');
  const asked = (values.with ?? 'plain,floor').split(',');
  return [
    { lines, oneProvider: values['one-provider'] ?? false, extras: EXTRAS.filter((extra) => asked.includes(extra)) },
  ];
}

async function main(): Promise<void> {
  const plans = plansFrom(process.argv.slice(2));
  const folder = mkdtempSync(join(tmpdir(), 'claimboard-bench-'));
  const server = await joinEmbeddedServer(join(folder, 'data'));
  try {
    const rig = new Rig(server.url, folder);
    const sql = `SELECT current_setting('server_version') AS version, current_setting('fsync') AS fsync`;
    const [postgres] = (await rig.withClient((client) => client.query<{ version: string; fsync: string }>(sql))).rows;
    const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
    console.log(`${machine}; Node ${process.version}; PostgreSQL ${postgres?.version} with fsync ${postgres?.fsync}`);
    for (const plan of plans) {
      const plain = await runWeek(rig, PLAIN, plan);
      if (plan.extras.includes('benefits'))
        printComparison(plan.lines, plain, await runWeek(rig, BENEFITS, { ...plan, extras: [] }));
    }
    console.log('\nEvery total was right.');
  } finally {
    await server.leave();
    rmSync(folder, { recursive: true });
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
