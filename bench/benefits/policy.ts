import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Rig } from '../rig';
import { PLAIN, type Policy } from '../state/policy';
import type { Member } from '../state/population';
import { benefitReckoner } from './expected';
import { benefitTables, rates, RULES } from './reference';
import { benefitVisitsOf } from './services';
import { ADVANCE, advancedAmong, COUNSELING_RAISE } from './terms';

const WEEK_BEFORE = ['--as-of', '2026-10-26'];

/** Loads the rules, and pays the advances that the week's claims will earn. */
async function prepare(rig: Rig, members: Member[]): Promise<void> {
  const folder = join(rig.folder, 'week', 'before');
  mkdirSync(folder, { recursive: true });
  for (const [stage, rule] of Object.entries(RULES))
    writeFileSync(join(folder, `${stage}.json`), JSON.stringify({ stage, rules: [rule] }));
  await rig.time('rules', 'load', folder, ...WEEK_BEFORE);
  for (const provider of advancedAmong(members)) {
    const advance = ['--contract', `N${provider}`, '--amount', String(ADVANCE / 100), '--reference', 'OCTOBER'];
    await rig.time('ap', 'advance', ...advance, ...WEEK_BEFORE);
  }
  await rig.time('cycle', '--out', folder, ...WEEK_BEFORE);
}

/** Boards that use rates, limits, conflicts and funds in full. */
export const BENEFITS: Policy = {
  name: 'the week of benefits',
  tables: benefitTables,
  prepare,
  visitsOf: benefitVisitsOf,
  reckoner: benefitReckoner,
  raisedRates: rates(COUNSELING_RAISE).join('\n'),
  reasons: [...PLAIN.reasons, 'BADDX', 'LIMIT', 'CONFL', 'NOPRI', 'OVCAP'],
};
