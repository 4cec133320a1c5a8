import { inScope, type Scope } from '#access';
import { notFound } from '#kernel';
import type { Timeline } from './versions/timeline';
import type { Version } from './versions/version';

/** Whose rules a request is about: the board that it names, else the caller's own, else (null) the state's. */
export function boardInScope(scope: Scope, named: string | undefined): string | null {
  if (named !== undefined && !inScope(scope, { board: named })) throw notFound(`board ${named}`);
  return named ?? scope.board;
}

/** The statewide versions are everyone's to see. */
export function versionInScope(scope: Scope, timeline: Timeline, name: string): Version {
  const version = timeline.find(name);
  if (!version || !inScope(scope, { board: version.board?.board })) throw notFound(`rule set version ${name}`);
  return version;
}
