import type { AmountAdjustments, Adjustment, ReasonDefinition } from '../reasons';
import { type Rule, stageOf } from '../rule';
import type { Stage } from '../stages';
import type { PolicyEntry } from '../versions/policy';

/** `content` is the file's text, or the JSON that it holds. */
export interface RuleFile {
  name: string;
  content: unknown;
}

type WrittenRule = Omit<Rule, 'description' | 'priority'> & Partial<Rule>;

export interface FileContent {
  $schema?: string;
  stage?: Stage;
  version?: string;
  shipped?: string;
  board?: string;
  complete?: boolean;
  rules?: WrittenRule[];
  reasons?: ReasonDefinition[];
  amounts?: Partial<AmountAdjustments>;
}

export type NamedFile = FileContent & { name: string };

export type WrittenEntry = { file: NamedFile } & (
  Exclude<PolicyEntry, { kind: 'rule' }> | { kind: 'rule'; name: string; value: WrittenRule }
);

/** What a person's files say, once each has been checked by itself. */
export interface RulesDraft {
  files: NamedFile[];
  entries: Map<string, WrittenEntry>;
  /** The files that claim to hold the whole of a section, by `sectionOf`. */
  complete: Map<string, NamedFile>;
}

export function sectionOf(entry: PolicyEntry): Stage | 'reason' | 'amount' {
  return entry.kind === 'rule' ? stageOf(entry.value) : entry.kind;
}

export function entriesIn(file: NamedFile): WrittenEntry[] {
  const { rules = [], reasons = [], amounts = {} } = file;
  return [
    ...rules.map((value) => ({ file, kind: 'rule' as const, name: value.name, value })),
    ...reasons.map((value) => ({ file, kind: 'reason' as const, name: value.code, value })),
    ...Object.entries<Adjustment>(amounts).map(([name, value]) => ({ file, kind: 'amount' as const, name, value })),
  ];
}

/** Fills in what a rule leaves unsaid from the one that it replaces, and drops what only repeats a default. */
export function entryOf(written: WrittenEntry, replaced?: PolicyEntry): PolicyEntry {
  if (written.kind !== 'rule') return { kind: written.kind, name: written.name, value: written.value } as PolicyEntry;
  const before = replaced?.kind === 'rule' ? replaced.value : undefined;
  const { name, description, priority, enabled, conditions, event, examples } = written.value;
  // An export shows "fixed", so there its absence was meant.
  const fixed = written.value.fixed ?? (written.file.complete ? false : before?.fixed);
  const value: Rule = {
    name,
    description: description ?? before?.description ?? name,
    priority: priority ?? before?.priority ?? 1,
    ...(fixed && { fixed }),
    ...(enabled === false && { enabled }),
    conditions,
    event,
    ...(examples?.length ? { examples } : {}),
  };
  return { kind: 'rule', name, value };
}
