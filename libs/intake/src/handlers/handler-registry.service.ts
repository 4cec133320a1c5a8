import { Injectable } from '@nestjs/common';
import { required } from '#kernel';
import type { ImplementationGuide } from '#x12';
import type { TransactionHandler } from './transaction-handler';

/** The kinds of transaction set that intake takes. A handler adds itself in its constructor. */
@Injectable()
export class HandlerRegistryService {
  readonly all: TransactionHandler[] = [];
  readonly guides: ImplementationGuide[] = [];
  private readonly byGuide = new Map<string, TransactionHandler>();

  add<Item, Detail, Header>(typed: TransactionHandler<Item, Detail, Header>): void {
    // Intake only ever gives a handler back what that handler made.
    const handler = typed as TransactionHandler;
    this.all.push(handler);
    this.guides.push(...handler.guides);
    for (const { transaction, release } of handler.guides) this.byGuide.set(`${transaction} ${release}`, handler);
  }

  of({ transaction, release }: Pick<ImplementationGuide, 'transaction' | 'release'>): TransactionHandler {
    return required(this.byGuide.get(`${transaction} ${release}`), `a handler for ${transaction} ${release}`);
  }
}
