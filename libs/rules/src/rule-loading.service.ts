import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, may } from '#access';
import { DatabaseService } from '#database';
import { type CalendarDate, Clock, forbidden, invalid } from '#kernel';
import type { RuleFile } from './files/draft';
import { RuleSetService } from './rule-set.service';
import { boardInScope, versionInScope } from './scope';
import { type Proposal, proposeChanges, proposeFiles, type Target } from './versions/proposal';
import type { Timeline } from './versions/timeline';
import type { RuleDifference } from './views/differences';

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

export function ruleChangeOf({ board, from, layers, differences, warnings }: Proposal): RuleChange {
  return { board, from, changed: layers.length > 0, differences, warnings };
}

/** Puts changes to the rules in force: all of a load, or none of it. */
@Injectable()
export class RuleLoadingService {
  constructor(
    private readonly database: DatabaseService,
    private readonly ruleSets: RuleSetService,
    private readonly audit: AuditService,
    private readonly clock: Clock,
  ) {}

  /** Makes every check of a load, and stores nothing. Whoever may read the rules may try others. */
  async propose(actor: Actor, files: readonly RuleFile[], options: RuleChangeOptions = {}): Promise<Proposal> {
    return proposeFiles(await this.ruleSets.timeline(), this.targetOf(actor, options), files);
  }

  load(actor: Actor, files: readonly RuleFile[], options: RuleChangeOptions = {}): Promise<RuleLoad> {
    return this.store(actor, 'rules.load', options, (timeline, target) => proposeFiles(timeline, target, files));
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

  private targetOf(actor: Actor, { board, from }: RuleChangeOptions): Target {
    return { board: boardInScope(actor, board), from: from ?? this.clock.today() };
  }

  private async store(
    actor: Actor,
    action: string,
    options: RuleChangeOptions,
    propose: (timeline: Timeline, target: Target) => Proposal | Promise<Proposal>,
  ): Promise<RuleLoad> {
    const target = this.targetOf(actor, options);
    const { board, from } = target;
    if (!may(actor, 'rules.write')) throw forbidden('Your role may not change rules.');
    if (board === null && !may(actor, 'state.write'))
      throw forbidden('Only an admin changes the statewide rules. Name a board.');
    return this.database.transaction(async () => {
      await this.database.lock('rules');
      const proposal = await propose(await this.ruleSets.timeline(), target);
      for (const layer of proposal.layers) {
        await this.database.execute(
          'INSERT INTO rule_layers (board, from_date, entries, note, loaded_by) VALUES ($1, $2, $3, $4, $5)',
          [board, layer.from, JSON.stringify(layer.entries), options.note, actor.name],
        );
      }
      const load = { version: (await this.ruleSets.timeline()).on(board, from).name, ...ruleChangeOf(proposal) };
      const changes = load.differences.map(({ kind, name, change }) => `${kind} ${name} ${change}`);
      if (load.changed)
        await this.audit.record(actor, { action, subject: load.version, board, details: { from, changes } });
      return load;
    });
  }
}
