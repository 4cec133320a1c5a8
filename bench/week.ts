import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { floor } from './measures/floor';
import { history } from './measures/history';
import { latencies } from './measures/latency';
import { plainWay } from './measures/plain-way';
import { cutBy, expectEqual, listed, paid } from './measures/totals';
import { workers } from './measures/workers';
import type { Rig, Timing } from './rig';
import { writeClaimFiles } from './state/claim-files';
import type { Policy } from './state/policy';
import { population, writeReference } from './state/population';

export const EXTRAS = ['plain', 'floor', 'trial', 'workers', 'history', 'latency', 'extract', 'benefits'] as const;

export interface WeekPlan {
  lines: number;
  oneProvider: boolean;
  /** What to measure beside the week itself. */
  extras: readonly (typeof EXTRAS)[number][];
}

/** By step, what it took. */
export type Steps = Map<string, Timing>;

const SEED = 1;
const RECEIVED = ['--as-of', '2026-11-02'];

const whole = (value: number): string => Math.round(value).toLocaleString('en-US');

function print(step: string, lines: number, { seconds, megabytes }: Pick<Timing, 'seconds'> & Partial<Timing>): void {
  const memory = megabytes ? `${whole(megabytes).padStart(6)} MB` : '';
  console.log(
    `  ${step.padEnd(34)}${seconds.toFixed(1).padStart(7)} s${whole(lines / seconds).padStart(9)} lines/s${memory}`,
  );
}

/** Takes a seeded state from raw 837s to 835s and through a change of rate, and checks the totals at each step. */
export async function runWeek(server: Rig, policy: Policy, { lines, oneProvider, extras }: WeekPlan): Promise<Steps> {
  console.log(
    `\n${whole(lines)} lines, ${oneProvider ? "in one provider's file" : 'from 500 providers'}: ${policy.name}`,
  );
  const folder = join(server.folder, 'week');
  mkdirSync(folder);
  const members = population(lines, oneProvider, SEED);
  writeReference(join(folder, 'reference'), policy.tables(members));
  const { paths, expected, repriced } = writeClaimFiles(join(folder, 'october'), policy, members, '202610', SEED);
  const template = await server.sibling('reference');
  await template.time('import', join(folder, 'reference'));
  await policy.prepare?.(template, members);
  const empty = () => template.sibling('spare', true);
  const rig = await template.sibling('week', true);
  const steps: Steps = new Map();
  const step = async (name: string, ...words: string[]): Promise<Timing> => {
    const timing = await rig.time(...words);
    print(name, lines, timing);
    steps.set(name, timing);
    return timing;
  };

  await step('Intake, with answers', 'submit', ...paths, '--out', join(folder, 'answers'), ...RECEIVED);
  if (extras.includes('floor')) print('Floor: a bare COPY', lines, { seconds: await floor(rig, await empty()) });
  if (extras.includes('plain'))
    print('Plain way, from a sample', lines, { seconds: lines / (await plainWay(rig, await empty())) });
  const decided = await listed((await step('claims list', 'claims', 'list')).output);
  expectEqual('the number of claims', decided.count, expected.lines);
  expectEqual('the net of the claims', decided.cents, expected.net);
  const cuts = (await cutBy(rig, policy.reasons)).map(([reason, claims]) => `${whole(claims)} ${reason}`);
  console.log(`  (cut or denied: ${cuts.join(', ')})`);

  await step('Weekly cycle, with 835s', 'cycle', '--out', join(folder, 'out'), '--as-of', '2026-11-09');
  expectEqual('what the 835s pay', await paid(join(folder, 'out')), expected.net - expected.held - expected.earned);
  await step('verify', 'verify');
  if (extras.includes('extract'))
    await step('Claims extract', 'reports', 'extract', 'claims', '--out', join(folder, 'extract'));
  if (extras.includes('trial')) {
    await rig.time('rules', 'export', '--out', join(folder, 'rules'));
    const file = join(folder, 'rules', 'adjudication.json');
    writeFileSync(
      file,
      readFileSync(file, 'utf8')
        .replace(/\b365\b/g, '30')
        .replace(/\b366\b/g, '31'),
    );
    await step('rules try, a shorter filing limit', 'rules', 'try', join(folder, 'rules'));
  }
  if (extras.includes('latency')) {
    for (const { name, medianMs, p95Ms } of await latencies(await rig.sibling('spare', true), members)) {
      console.log(
        `  ${name.padEnd(48)}${medianMs.toFixed(0).padStart(6)} ms median${p95Ms.toFixed(0).padStart(6)} ms at 95%`,
      );
    }
  }

  writeFileSync(join(folder, 'rates.csv'), policy.raisedRates);
  await rig.time('import', 'rates', join(folder, 'rates.csv'));
  await step('reprocess --apply, a new rate', 'reprocess', '--apply', '--as-of', '2026-11-10');
  const { rows } = await rig.withClient((client) =>
    client.query<{ net: string; reversals: string }>(
      'SELECT sum(net) AS net, count(*) FILTER (WHERE reversal) AS reversals FROM claims',
    ),
  );
  expectEqual('the net after the new rate', Number(rows[0]?.net), repriced.net);
  console.log(`  (${whole(Number(rows[0]?.reversals))} claims were reversed and split)`);
  await rig.time('verify');

  if (extras.includes('history')) {
    const { newLines, onEmpty, onFull } = await history(await empty(), rig, members, join(folder, 'november'));
    print('New files, on an empty ledger', newLines, { seconds: onEmpty });
    print('New files, on the full ledger', newLines, { seconds: onFull });
  }
  for (const count of extras.includes('workers') ? [1, 2] : []) {
    print(`Uploads, by ${count === 1 ? 'one worker' : 'two workers'}`, lines, {
      seconds: await workers(await empty(), paths, count),
    });
  }
  rmSync(folder, { recursive: true });
  return steps;
}

/** The steps that two weeks of one size share, side by side. */
export function printComparison(lines: number, plain: Steps, other: Steps): void {
  const row = (name: string, cells: string[]) =>
    console.log(`  ${name.padEnd(34)}${cells.map((cell) => cell.padStart(16)).join('')}`);
  console.log('\nThe plain week / the week of benefits');
  row('', ['µs a line', 'ratio', "Node's CPU, µs", 'ratio', 'peak MB']);
  for (const [name, b] of other) {
    const a = plain.get(name);
    if (!a) continue;
    const times = (['seconds', 'cpuSeconds'] as const).flatMap((key) => [
      [a, b].map((timing) => whole((timing[key] * 1e6) / lines)).join(' / '),
      (b[key] / a[key]).toFixed(2),
    ]);
    row(name, [...times, `${whole(a.megabytes)} / ${whole(b.megabytes)}`]);
  }
}
