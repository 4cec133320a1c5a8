import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { floor } from './measures/floor';
import { history } from './measures/history';
import { latencies } from './measures/latency';
import { plainWay } from './measures/plain-way';
import { expectEqual, listed, paid } from './measures/totals';
import { workers } from './measures/workers';
import type { Rig, Timing } from './rig';
import { RAISED_RATES, writeClaimFiles } from './state/claim-files';
import { population, rateSheet, writeReference } from './state/population';

export const EXTRAS = ['plain', 'floor', 'trial', 'workers', 'history', 'latency', 'extract'] as const;

export interface WeekPlan {
  lines: number;
  oneProvider: boolean;
  /** What to measure beside the week itself. */
  extras: readonly (typeof EXTRAS)[number][];
}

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
export async function runWeek(server: Rig, { lines, oneProvider, extras }: WeekPlan): Promise<void> {
  console.log(`\n${whole(lines)} lines, ${oneProvider ? "in one provider's file" : 'from 500 providers'}`);
  const folder = join(server.folder, 'week');
  mkdirSync(folder);
  const members = population(lines, oneProvider, SEED);
  writeReference(join(folder, 'reference'), members);
  const { paths, expected, repriced } = writeClaimFiles(join(folder, 'october'), members, '202610', SEED);
  const template = await server.sibling('reference');
  await template.time('import', join(folder, 'reference'));
  const empty = () => template.sibling('spare', true);
  const rig = await template.sibling('week', true);
  const step = async (name: string, ...words: string[]): Promise<Timing> => {
    const timing = await rig.time(...words);
    print(name, lines, timing);
    return timing;
  };

  await step('Intake, with answers', 'submit', ...paths, '--out', join(folder, 'answers'), ...RECEIVED);
  if (extras.includes('floor')) print('Floor: a bare COPY', lines, { seconds: await floor(rig, await empty()) });
  if (extras.includes('plain'))
    print('Plain way, from a sample', lines, { seconds: lines / (await plainWay(rig, await empty())) });
  const decided = await listed((await step('claims list', 'claims', 'list')).output);
  expectEqual('the number of claims', decided.count, expected.lines);
  expectEqual('the net of the claims', decided.cents, expected.net);

  await step('Weekly cycle, with 835s', 'cycle', '--out', join(folder, 'out'), '--as-of', '2026-11-09');
  expectEqual('what the 835s pay', await paid(join(folder, 'out')), expected.net - expected.held);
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

  writeFileSync(join(folder, 'rates.csv'), rateSheet(RAISED_RATES));
  await rig.time('import', 'rates', join(folder, 'rates.csv'));
  await step('reprocess --apply, a new rate', 'reprocess', '--apply', '--as-of', '2026-11-10');
  const { rows } = await rig.withClient((client) =>
    client.query<{ net: string; reversals: string }>(
      'SELECT sum(net) AS net, count(*) FILTER (WHERE reversal) AS reversals FROM claims',
    ),
  );
  expectEqual('the net after the new rate', Number(rows[0]?.net), repriced.net);
  console.log(`  (${whole(Number(rows[0]?.reversals))} claims were reversed and split)`);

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
}
