import { inScope, type Scope } from '#access';
import { notFound } from '#kernel';
import type { RuleTimeline } from './versions/timeline';
import type { RuleSetVersion } from './versions/version';

/** Whose rules a request is about: the board that it names, else the caller's own, else (null) the state's. */
export function boardInScope(scope: Scope, named: string | undefined): string | null {
  if (named !== undefined && !inScope(scope, { board: named })) throw notFound(`board ${named}`);
  return named ?? scope.board;
}

/** The statewide versions are everyone's to see. */
export function versionInScope(scope: Scope, timeline: RuleTimeline, name: string): RuleSetVersion {
  const version = timeline.find(name);
  if (!version || !inScope(scope, { board: version.board?.board })) throw notFound(`rule set version ${name}`);
  return version;
}
