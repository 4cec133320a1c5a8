import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, may } from '#access';
import { columnsOf, DatabaseService } from '#database';
import { type CalendarDate, Clock, forbidden, invalid } from '#kernel';
import type { CodeSets } from './facts/fact';
import type { RuleFile } from './files/draft';
import { RuleLayerEntity } from './rule-layer.entity';
import { RuleSetService } from './rule-set.service';
import { boardInScope, versionInScope } from './scope';
import { type RuleProposal, proposeChanges, proposeFiles, type RuleChangeTarget } from './versions/proposal';
import type { RuleTimeline } from './versions/timeline';
import type { RuleDifference } from './views/differences';

const NEW_LAYERS = columnsOf(RuleLayerEntity).omit('id', 'loadedAt');

export interface RuleChangeOptions {
  /** The caller's own by default. With none, the change is statewide. */
  board?: string | undefined;
  /** The first received date that it applies to: the business date by default. */
  from?: CalendarDate | undefined;
  note?: string | undefined;
}

/** What a load does, or would do. */
export interface RuleChange {
  board: string | null;
  from: CalendarDate;
  changed: boolean;
  differences: RuleDifference[];
  warnings: string[];
}

export interface RuleLoad extends RuleChange {
  /** The version in force from that date. */
  version: string;
}

export function ruleChangeOf({ board, from, layers, differences, warnings }: RuleProposal): RuleChange {
  return { board, from, changed: layers.length > 0, differences, warnings };
}

/** Puts changes to the rules in force: all of a load, or none of it. */
@Injectable()
export class RuleLoadingService {
  private sets: (() => Promise<CodeSets>) | undefined;

  constructor(
    private readonly database: DatabaseService,
    private readonly ruleSets: RuleSetService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  /** The sets are kept by a later library. Without them, a rule that names one is refused. */
  findSetsIn(sets: () => Promise<CodeSets>): void {
    this.sets = sets;
  }

  /** Makes every check of a load, and stores nothing. Whoever may read the rules may try others. */
  async propose(actor: Actor, files: readonly RuleFile[], options: RuleChangeOptions = {}): Promise<RuleProposal> {
    return proposeFiles(await this.ruleSets.timeline(), this.targetOf(actor, options), files, await this.sets?.());
  }

  load(actor: Actor, files: readonly RuleFile[], options: RuleChangeOptions = {}): Promise<RuleLoad> {
    return this.store(actor, 'rules.load', options, async (timeline, target) =>
      proposeFiles(timeline, target, files, await this.sets?.()),
    );
  }

  /** Goes back to the changes that the board, or the state, had in a version. What it inherits stays current. */
  restore(actor: Actor, name: string, options: RuleChangeOptions = {}): Promise<RuleLoad> {
    const note = options.note ?? `Back to version ${name}`;
    return this.store(actor, 'rules.restore', { ...options, note }, (timeline, target) => {
      const version = versionInScope(actor, timeline, name);
      const owner = version.board?.board;
      if (owner && owner !== target.board) throw invalid(`Version ${name} is board ${owner}'s. Name that board.`);
      return proposeChanges(timeline, target, version.changesOf(target.board));
    });
  }

  private targetOf(actor: Actor, { board, from }: RuleChangeOptions): RuleChangeTarget {
    return { board: boardInScope(actor, board), from: from ?? this.clock.today() };
  }

  private async store(
    actor: Actor,
    action: string,
    options: RuleChangeOptions,
    propose: (timeline: RuleTimeline, target: RuleChangeTarget) => RuleProposal | Promise<RuleProposal>,
  ): Promise<RuleLoad> {
    const target = this.targetOf(actor, options);
    const { board, from } = target;
    if (!may(actor, 'rules.write')) throw forbidden('Your role may not change rules.');
    if (board === null && !may(actor, 'state.write'))
      throw forbidden('Only an admin changes the statewide rules. Name a board.');
    return this.database.transaction(async () => {
      await this.database.lock('rules');
      const proposal = await propose(await this.ruleSets.timeline(), target);
      const loaded = { digest: null, board, note: options.note ?? null, loadedBy: actor.name };
      await this.database.copy(
        NEW_LAYERS,
        proposal.layers.map(({ from, entries }) => ({ ...loaded, from, entries })),
      );
      const load = { version: (await this.ruleSets.timeline()).on(board, from).name, ...ruleChangeOf(proposal) };
      const changes = load.differences.map(({ kind, name, change }) => `${kind} ${name} ${change}`);
      if (load.changed)
        await this.audit.record(actor, { action, subject: load.version, board, details: { from, changes } });
      return load;
    });
  }
}
