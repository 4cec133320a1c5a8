import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type CalendarDate, Clock } from '#kernel';
import { type ExportedFile, exportFiles } from './files/export-files';
import { RuleSetService } from './rule-set.service';
import { boardInScope, versionInScope } from './scope';
import { RuleTimeline } from './versions/timeline';
import { type RuleSource, sourceOf, type RuleSetVersion } from './versions/version';
import { differencesBetween, type RuleDifference } from './views/differences';
import { type ReasonView, reasonViews, type RuleSetView, ruleSetView } from './views/rule-set-view';

/** A version by name, or else the one in force for the board (the caller's, or statewide) on the date (today). */
export interface RuleSetChoice {
  board?: string | undefined;
  on?: CalendarDate | undefined;
  version?: string | undefined;
}

export interface RuleExport {
  version: string;
  board: string | null;
  files: ExportedFile[];
}

export interface RuleLoadView {
  /** What the load put in force for the board that was asked about. */
  version: string;
  source: RuleSource;
  /** Null for the shipped rules, which hold for every date. */
  from: CalendarDate | null;
  note: string | null;
  loadedAt: string;
  loadedBy: string;
}

export interface RuleHistory {
  inForce: string;
  /** Newest first. */
  items: RuleLoadView[];
  next: null;
}

export interface VersionDifferences {
  older: string;
  newer: string;
  differences: RuleDifference[];
}

/** The stored rule sets as people see them. */
@Injectable()
export class RuleQueryService {
  constructor(
    private readonly ruleSets: RuleSetService,
    private readonly clock: Clock,
  ) {}

  async show(actor: Actor, choice: RuleSetChoice): Promise<RuleSetView> {
    return ruleSetView(await this.choose(actor, choice));
  }

  async reasons(actor: Actor, choice: RuleSetChoice): Promise<ReasonView[]> {
    return reasonViews(await this.choose(actor, choice));
  }

  async export(actor: Actor, choice: RuleSetChoice): Promise<RuleExport> {
    const version = await this.choose(actor, choice);
    const board = version.board?.board ?? boardInScope(actor, choice.board);
    return { version: version.name, board, files: exportFiles(version, board) };
  }

  /** Each release and load that shaped a board's rules, or the state's. */
  async history(actor: Actor, named?: string): Promise<RuleHistory> {
    const board = boardInScope(actor, named);
    const timeline = await this.ruleSets.timeline();
    const today = this.clock.today();
    const layers = timeline.layers.filter((layer) => layer.board === null || layer.board === board);
    const items = layers.map((layer, index) => {
      const then = layers.slice(0, index + 1);
      const shipped = then.findLast(({ digest }) => digest !== null) ?? timeline.shipped;
      const { from, note, loadedAt, loadedBy } = layer;
      const version = new RuleTimeline(shipped, then).on(board, from ?? today).name;
      return { version, source: sourceOf(layer), from, note, loadedAt: loadedAt.toISOString(), loadedBy };
    });
    return { inForce: timeline.on(board, today).name, items: items.reverse(), next: null };
  }

  async compare(actor: Actor, older: string, newer: RuleSetChoice): Promise<VersionDifferences> {
    const before = await this.choose(actor, { version: older });
    const after = await this.choose(actor, { ...newer, board: newer.board ?? before.board?.board ?? undefined });
    return { older: before.name, newer: after.name, differences: differencesBetween(before.policy, after.policy) };
  }

  private async choose(actor: Actor, { board, on, version }: RuleSetChoice): Promise<RuleSetVersion> {
    const owner = boardInScope(actor, board);
    const timeline = await this.ruleSets.timeline();
    return version === undefined
      ? timeline.on(owner, on ?? this.clock.today())
      : versionInScope(actor, timeline, version);
  }
}
