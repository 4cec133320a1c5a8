import { stageOf } from '../rule';
import { STAGES } from '../stages';
import { amountsIn, reasonsIn, rulesIn } from '../versions/policy';
import type { RuleSetVersion } from '../versions/version';
import { RULE_FILE_SCHEMA, SCHEMA_FILE } from './schema';

export interface ExportedFile {
  name: string;
  content: object;
}

/** A file for each stage, one of reason codes, and the schema that editors complete them from. */
export function exportFiles({ name, policy, shipped }: RuleSetVersion, board: string | null): ExportedFile[] {
  const heading = {
    $schema: `./${SCHEMA_FILE}`,
    version: name,
    shipped: shipped.digest,
    ...(board && { board }),
    complete: true,
  };
  const rules = rulesIn(policy).toSorted((a, b) => b.priority - a.priority);
  return [
    ...STAGES.map((stage) => ({
      name: `${stage}.json`,
      content: { ...heading, stage, rules: rules.filter((rule) => stageOf(rule) === stage) },
    })),
    { name: 'reasons.json', content: { ...heading, reasons: reasonsIn(policy), amounts: amountsIn(policy) } },
    { name: SCHEMA_FILE, content: RULE_FILE_SCHEMA },
  ];
}
