import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { familyOf } from '#claims';
import { StaffActionService } from '#corrections';
import { type Cents, NO_CENTS, parseMoney, Refusal } from '#kernel';
import type { KnownClaim } from './answer-effect';

/** What the state's answers do to the providers' pay. */
@Injectable()
export class ProviderPayService {
  constructor(private readonly staffActions: StaffActionService) {}

  /** A refusal undoes the batch, since a claim recorded as rejected but left paid would never be looked at again. */
  async reverse(actor: Actor, claims: readonly KnownClaim[]): Promise<void> {
    if (claims.length === 0) return;
    const rejections = claims.map(({ claimNumber, errors }) => ({ claimNumber, errors: errors ?? [] }));
    const kept = (await this.staffActions.reverseForState(actor, rejections)).find((change) => !change.reversal);
    if (!kept) return;
    const message = `The state rejected claim ${kept.claimNumber}, and the rules do not let it be reversed. ${kept.message}`;
    throw new Refusal(kept.code ?? 'NOT_REVERSED', message);
  }

  /** Splits those of the claims that only the state's rejection had closed. Gives, by family, what each split pays. */
  async payAgain(actor: Actor, claimNumbers: readonly string[]): Promise<Map<string, Cents>> {
    if (claimNumbers.length === 0) return new Map();
    const note = 'The state paid the claim that it had rejected.';
    const { results } = await this.staffActions.act(actor, claimNumbers, { action: 'refresh' }, { note });
    const paying = results.filter(({ outcome, after }) => outcome === 'changed' && after?.status === 'payable');
    return new Map(
      paying.map(({ claimNumber, netChange }) => [familyOf(claimNumber), parseMoney(netChange) ?? NO_CENTS]),
    );
  }
}
