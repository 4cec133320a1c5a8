import type { ResponseHeader, TransactionSet } from '#x12';
import { NOT_YOUR_PROVIDER } from '../storage/out-of-scope';
import type { UnitResult } from '../storage/unit-result';
import type { RespondedSet } from './transaction-handler';

/* What the responses to the 270, 276 and 278 share. */

/** BHT03, which a response repeats. */
export function referenceOf({ root }: TransactionSet): string {
  return root?.segment('BHT')?.text(3) ?? '';
}

export function responseHeader({ board, header }: RespondedSet<string>): ResponseHeader {
  return { board: { id: board.board, name: board.name }, reference: header };
}

/** The sender may not speak for the unit's provider, and is told nothing else of it. */
export function isForAnotherProvider({ findings }: UnitResult): boolean {
  return findings[0]?.code === NOT_YOUR_PROVIDER.code;
}
