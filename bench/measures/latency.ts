import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { required } from '#kernel';
import { type Rig, secondsOf } from '../rig';
import { boardOf, type Member } from '../state/population';
import { Random } from '../state/random';
import { CALLS, send } from './calls';

const CLIENTS = 10;
const REQUESTS_A_CLIENT = 60;
const WARM_UP = 10;
/** The first round meets a server whose code is not yet compiled for speed, as after a restart. */
const ROUNDS = ['just started', 'warm'];
const MOVED_A_BOARD = 5;

export interface Latency {
  name: string;
  medianMs: number;
  p95Ms: number;
}

/** Puts the members on another plan of their board, so that their claims fill the page of mismatches. */
async function move(rig: Rig, members: Member[]): Promise<void> {
  const rows = members.map(
    ({ uci, plan, provider }) => `${uci},${plan === 'NON' ? 'DED' : 'NON'}${boardOf(provider)},2025-07-01`,
  );
  const path = join(rig.folder, 'eligibility.csv');
  writeFileSync(path, ['uci,plan,from', ...rows].join('\n'));
  await rig.time('import', 'eligibility', path);
}

const callsOf = (round: string) =>
  Object.entries(CALLS).map(([name, callOf]) => [`${name}, ${round}`, callOf] as const);

/** Ten examiners, each of another board, call one `serve` on loopback without a pause. */
export async function latencies(rig: Rig, members: Member[]): Promise<Latency[]> {
  const random = new Random(7);
  const pick = <Item>(items: Item[]): Item => required(items[random.below(items.length)], 'an item');
  const clients = [];
  for (let index = 0; index < CLIENTS; index++) {
    const board = boardOf(index);
    const sql = 'SELECT claim_number AS number FROM claims WHERE board = $1';
    const { rows } = await rig.withClient((client) => client.query<{ number: string }>(sql, [board]));
    const own = members.filter((member) => boardOf(member.provider) === board);
    clients.push({
      token: await rig.token('claims', '--board', board),
      numbers: rows.map(({ number }) => number),
      own,
    });
  }

  await move(
    rig,
    clients.flatMap(({ own }) => own.slice(0, MOVED_A_BOARD)),
  );

  let serial = 0;
  const server = await rig.start('serve', '--port', '0', '--as-of', '2026-11-16');
  const results: Latency[] = [];
  try {
    for (const [name, callOf] of ROUNDS.flatMap(callsOf)) {
      const times: number[] = [];
      await Promise.all(
        clients.map(async ({ token, numbers, own }) => {
          for (let request = -WARM_UP; request < REQUESTS_A_CLIENT; request++) {
            const seconds = await secondsOf(() => send(server.url, token, callOf(pick(own), pick(numbers), ++serial)));
            if (request >= 0) times.push(seconds * 1000);
          }
        }),
      );
      times.sort((a, b) => a - b);
      const percentile = (share: number) => required(times[Math.ceil(times.length * share) - 1], 'a time');
      results.push({ name, medianMs: percentile(0.5), p95Ms: percentile(0.95) });
    }
  } finally {
    await server.stop();
  }
  return results;
}
