import { type CalendarDate, getOrAdd, groupBy, indexBy, required, unique } from '#kernel';
import type { RuleLayerEntity } from '../rule-layer.entity';
import type { Rulebook, RuleSet } from '../rule-set';
import { sourceOf, RuleSetVersion, versionName } from './version';

const SINCE_EVER = '';
const VERSION_NAME = /^(\d+)(?:\.(\d+))?(?:\.(\d+))?$/;

/** Every layer there has been, and which of them are in force for a board on a date. */
export class RuleTimeline implements Rulebook {
  private readonly byId: Map<number, RuleLayerEntity>;
  private readonly byOwner: Map<string | null, RuleLayerEntity[]>;
  private readonly versions = new Map<string, RuleSetVersion>();
  private readonly periods = new Map<string, { from: CalendarDate; ruleSet: RuleSet }[]>();

  /** `shipped` is this release's layer, which new claims get. Those of earlier releases explain old claims. */
  constructor(
    readonly shipped: RuleLayerEntity,
    readonly layers: readonly RuleLayerEntity[],
  ) {
    this.byId = indexBy([...layers, shipped], (layer) => layer.id);
    const local = layers.filter((layer) => layer.digest === null);
    const inOrder = local.toSorted((a, b) => fromOf(a).localeCompare(fromOf(b)) || a.id - b.id);
    this.byOwner = groupBy(inOrder, (layer) => layer.board);
  }

  inForce(board: string, date: CalendarDate): RuleSet {
    const periods = this.periods.get(board) ?? this.layOut(board);
    return required(
      periods.find(({ from }) => from <= date),
      'a rule set',
    ).ruleSet;
  }

  version(name: string): RuleSet {
    return (this.versions.get(name) ?? required(this.find(name), `rule set ${name}`)).ruleSet;
  }

  renewed(name: string): RuleSet {
    const { state, board } = required(this.find(name), `rule set ${name}`);
    return this.combine(this.shipped, state, board).ruleSet;
  }

  /** A null board stands for the statewide rules. Of two loads for one date, the later counts. */
  on(board: string | null, date: CalendarDate): RuleSetVersion {
    const latest = (owner: string | null) => this.byOwner.get(owner)?.findLast((layer) => fromOf(layer) <= date);
    return this.combine(this.shipped, latest(null), board === null ? undefined : latest(board));
  }

  find(name: string): RuleSetVersion | undefined {
    const ids = VERSION_NAME.exec(name)?.slice(1) ?? [];
    const [shipped, state, board] = (['shipped', 'state', 'board'] as const).map((source, index) => {
      const layer = this.byId.get(Number(ids[index]));
      return layer && sourceOf(layer) === source ? layer : undefined;
    });
    return shipped && versionName(shipped, state, board) === name ? this.combine(shipped, state, board) : undefined;
  }

  /** The dates, in order, on which changes of these owners take effect. */
  datesOf(...owners: (string | null)[]): CalendarDate[] {
    return unique(owners.flatMap((owner) => this.byOwner.get(owner) ?? []).map(fromOf)).sort();
  }

  /** Those that have ever had changes of their own. */
  get boards(): string[] {
    return [...this.byOwner.keys()].filter((owner) => owner !== null);
  }

  private layOut(board: string): { from: CalendarDate; ruleSet: RuleSet }[] {
    const latestFirst = [SINCE_EVER, ...this.datesOf(null, board)].reverse();
    return getOrAdd(this.periods, board, () =>
      latestFirst.map((from) => ({ from, ruleSet: this.on(board, from).ruleSet })),
    );
  }

  private combine(shipped: RuleLayerEntity, state?: RuleLayerEntity, board?: RuleLayerEntity): RuleSetVersion {
    const ifAny = (layer?: RuleLayerEntity) => (layer?.entries.length ? layer : undefined);
    return getOrAdd(
      this.versions,
      versionName(shipped, state, board),
      () => new RuleSetVersion(shipped, ifAny(state), ifAny(board)),
    );
  }
}

const fromOf = (layer: RuleLayerEntity): CalendarDate => layer.from ?? SINCE_EVER;
