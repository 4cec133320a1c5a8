import { Injectable } from '@nestjs/common';
import { inScope, type Scope } from '#access';
import { WaitingChangeService } from '#corrections';
import { type StateItem, StateItemService } from './state-item.service';

export interface TurnsTaken {
  /** Providers' replacements and voids that had waited for the state, and are now applied. */
  applied: number;
  /** An item for each that was refused. */
  items: StateItem[];
}

/** Gives their turn to the providers' changes that waited for claims which are no longer at the state. */
@Injectable()
export class WaitingTurnService {
  constructor(
    private readonly changes: WaitingChangeService,
    private readonly items: StateItemService,
  ) {}

  /** All that are due take their turn, whoever calls. The caller is told of its own. */
  async takeTurns(scope: Scope): Promise<TurnsTaken> {
    const taken: TurnsTaken = { applied: 0, items: [] };
    await this.changes.applyDue(async ({ id, claim: { claimNumber, service, result }, refusal }) => {
      const owner = { board: result.board, upi: service.upi };
      const about = { kind: 'changeRefused', ...owner, claimNumber, amount: result.net, traceNumber: '' } as const;
      const refused = refusal ? [{ ...about, codes: [refusal.code], identity: [id], detail: refusal.message }] : [];
      const listed = await this.items.add('', refused);
      if (!inScope(scope, owner)) return;
      taken.items.push(...listed);
      if (!refusal) taken.applied += 1;
    });
    return taken;
  }
}
