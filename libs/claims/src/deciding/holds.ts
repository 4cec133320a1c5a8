import { unique } from '#kernel';
import { codeForAnyFunding, type Facts, type RuleSet, STAGE_FACTS } from '#rules';
import type { Claim } from '../claim';

const NO_FACTS = Object.fromEntries(
  Object.keys(STAGE_FACTS.correction).map((name) => [name, null]),
) as Facts<'correction'>;

/** Staff's holds stay, and one that they lifted is not placed again. The rules add no more than staff could. */
export async function holdsWith(staff: Claim['staff'], wanted: string[], rules: RuleSet): Promise<string[]> {
  const kept = staff.staffHolds ?? [];
  const placed = wanted.filter((reason) => !staff.releasedHolds?.includes(codeForAnyFunding(reason)));
  const holds = unique([...kept, ...placed]);
  while (holds.length > Math.max(1, kept.length) && (await areTooMany(holds.length, rules))) holds.pop();
  return holds;
}

async function areTooMany(holdCount: number, rules: RuleSet): Promise<boolean> {
  return (await rules.run('correction', { ...NO_FACTS, action: 'hold', holdCount })).length > 0;
}
