import { join } from 'node:path';
import type { Rig } from '../rig';
import { writeClaimFiles } from '../state/claim-files';
import { PLAIN } from '../state/policy';
import type { Member } from '../state/population';

const PAIRS = 3;
const MEMBERS_A_PAIR = 2000;
const SEED = 1;

/** The seconds that the members' next month takes on each ledger. They take turns, so that a slow minute falls on both. */
export async function history(empty: Rig, full: Rig, members: Member[], folder: string) {
  const waiting = members.toSorted((a, b) => a.provider - b.provider);
  const total = { newLines: 0, onEmpty: 0, onFull: 0 };
  for (let pair = 0; pair < PAIRS && waiting.length > 0; pair++) {
    const { paths, expected } = writeClaimFiles(
      join(folder, String(pair)),
      PLAIN,
      waiting.splice(0, MEMBERS_A_PAIR),
      '202611',
      SEED,
    );
    const words = ['submit', ...paths, '--as-of', '2026-12-01'];
    total.newLines += expected.lines;
    total.onEmpty += (await empty.time(...words)).seconds;
    total.onFull += (await full.time(...words)).seconds;
  }
  return total;
}
