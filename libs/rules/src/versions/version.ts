import type { RuleLayerEntity } from '../rule-layer.entity';
import { RuleSet } from '../rule-set';
import { contentOf, type PolicyEntry, keyOf, type Policy, policyOf, withBoardChanges } from './policy';

export type RuleSource = 'shipped' | 'state' | 'board';

export function sourceOf(layer: RuleLayerEntity): RuleSource {
  if (layer.digest !== null) return 'shipped';
  return layer.board === null ? 'state' : 'board';
}

/** `1`, `1.4` or `1.0.7`: the ids of the shipped, the state's and the board's layer, with 0 for no changes. */
export function versionName(shipped: RuleLayerEntity, state?: RuleLayerEntity, board?: RuleLayerEntity): string {
  const ids = [state, board].map((layer) => (layer?.entries.length ? layer.id : 0));
  return [shipped.id, ...ids].join('.').replace(/(\.0)+$/, '');
}

/** One combination of layers. */
export class RuleSetVersion {
  readonly name: string;
  readonly policy: Policy;
  readonly ruleSet: RuleSet;
  private readonly statewide: Policy;

  constructor(
    readonly shipped: RuleLayerEntity,
    readonly state?: RuleLayerEntity,
    readonly board?: RuleLayerEntity,
  ) {
    this.name = versionName(shipped, state, board);
    this.statewide = policyOf(shipped.entries, state?.entries ?? []);
    this.policy = withBoardChanges(this.statewide, board?.entries ?? []);
    this.ruleSet = new RuleSet(this.name, contentOf(this.policy, this.statewide));
  }

  /** What a board, or for null the state, gets when it changes nothing. */
  inheritedBy(board: string | null): Policy {
    return board === null ? policyOf(this.shipped.entries) : this.statewide;
  }

  changesOf(board: string | null): Policy {
    return policyOf((board === null ? this.state : this.board)?.entries ?? []);
  }

  sourceOf(entry: Pick<PolicyEntry, 'kind' | 'name'>): RuleSource {
    const key = keyOf(entry);
    if (this.policy.get(key) !== this.statewide.get(key)) return 'board';
    return this.changesOf(null).has(key) ? 'state' : 'shipped';
  }
}
