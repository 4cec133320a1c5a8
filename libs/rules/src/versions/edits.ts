import { isDeepStrictEqual } from 'node:util';
import type { RuleProblems } from '../checks/problems';
import { type RulesDraft, entryOf, sectionOf, type WrittenEntry } from '../files/draft';
import { stageOf } from '../rule';
import { FIRST_RELEASE, FIRST_RELEASE_DIGEST, type Inheritance } from './first-release';
import { type PolicyEntry, isFixed, isOn, keyOf, type Policy, remapped, sameEntry } from './policy';
import type { RuleTimeline } from './timeline';
import type { RuleSetVersion } from './version';

const withoutExamples = (entry: PolicyEntry | undefined) => entry && { ...entry.value, examples: undefined };

/** Works out from a person's files what a board, or for null the state, wants to differ from what it inherits. */
export class PolicyEdits {
  readonly warnings: string[] = [];
  private readonly inherited: Policy;
  private readonly changes: Map<string, PolicyEntry>;

  constructor(
    private readonly timeline: RuleTimeline,
    private readonly current: RuleSetVersion,
    private readonly board: string | null,
    private readonly problems: RuleProblems,
  ) {
    this.inherited = current.inheritedBy(board);
    this.changes = new Map(current.changesOf(board));
  }

  changesFor(draft: RulesDraft): Policy {
    for (const written of draft.entries.values()) this.take(written);
    for (const [key, entry] of this.current.policy) {
      const file = draft.complete.get(sectionOf(entry));
      if (file && !draft.entries.has(key)) this.leaveOut(entry, file);
    }
    return this.changes;
  }

  private take(written: WrittenEntry): void {
    const key = keyOf(written);
    const { file } = written;
    const entry = entryOf(written, this.current.policy.get(key));
    const inherited = this.inherited.get(key);
    if (this.says(entry, this.current.policy.get(key))) return;
    if (this.says(entry, inherited)) return void this.changes.delete(key);
    // An export that has gone stale must not undo an upgrade, or pin a board to what the state has since changed.
    if ((file.board ?? null) === this.board && this.inheritedAtExport(file)?.says(entry)) {
      this.warnings.push(
        `${file.name} has ${key} as it was inherited at the export. It has changed since, and the newer form applies. To insist on the older, remove "version" from the file.`,
      );
      return void this.changes.delete(key);
    }
    const fault = this.faultOf(entry, inherited);
    if (fault) this.problems.add(file.name, entry, fault);
    else this.changes.set(key, entry);
  }

  private leaveOut(entry: PolicyEntry, file: WrittenEntry['file']): void {
    const key = keyOf(entry);
    if (!this.inherited.has(key)) return void this.changes.delete(key);
    if (this.inheritedAtExport(file)?.has(key) === false) return;
    if (entry.kind !== 'rule') {
      this.warnings.push(`${file.name} leaves out ${key}. It stays, because claims may carry it.`);
    } else if (isOn(entry.value) && entry.value.fixed) {
      const way = this.board === null ? 'To switch it off, keep it with "enabled": false' : 'Put it back';
      this.problems.add(
        file.name,
        entry,
        `It is fixed, and the file leaves it out. ${way}. If the file is meant to hold only some rules, remove "complete" from it.`,
      );
    } else if (isOn(entry.value)) {
      this.changes.set(key, { ...entry, value: { ...entry.value, enabled: false } });
    }
  }

  /** Examples decide nothing: a rule is unchanged if it only drops them, or is not the board's to change. */
  private says(entry: PolicyEntry, other: PolicyEntry | undefined): boolean {
    const examplesCount = entry.kind !== 'rule' || (entry.value.examples && !(this.board && entry.value.fixed));
    return examplesCount ? sameEntry(entry, other) : isDeepStrictEqual(withoutExamples(entry), withoutExamples(other));
  }

  private inheritedAtExport({ version, shipped }: WrittenEntry['file']): Inheritance | undefined {
    if (version === undefined) return undefined;
    const exported = this.timeline.find(version);
    // Only 0.1.0 left "shipped" out of an export.
    if (shipped === undefined && exported?.shipped.digest !== FIRST_RELEASE_DIGEST) return FIRST_RELEASE;
    const policy = exported?.inheritedBy(this.board);
    return policy && { has: (key) => policy.has(key), says: (entry) => this.says(entry, policy.get(keyOf(entry))) };
  }

  private faultOf(entry: PolicyEntry, inherited: PolicyEntry | undefined): string | undefined {
    if (entry.kind === 'rule' && inherited?.kind === 'rule' && stageOf(entry.value) !== stageOf(inherited.value)) {
      return `A rule of the ${stageOf(inherited.value)} stage has that name. Give this one another.`;
    }
    if (this.board === null) return undefined;
    if (inherited && isFixed(inherited, this.inherited)) return 'The state has fixed it, so a board cannot change it.';
    if (entry.kind === 'rule') return entry.value.fixed ? 'Only the state can fix a rule. Remove "fixed".' : undefined;
    if (entry.kind !== 'reason') return undefined;
    if (inherited?.kind !== 'reason')
      return entry.value.role && 'Only the state gives a reason code a role. Remove "role".';
    if (isDeepStrictEqual(remapped(inherited.value, entry.value), entry.value)) return undefined;
    return "It is the state's. A board can change its adjustments or add a variant, and nothing else. Add a code of your own instead.";
  }
}
