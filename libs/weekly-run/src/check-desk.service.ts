import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { type ChangedPayments, type IsIssued, PaymentChangeService, type Renumbering } from '#payables';
import { RemittanceVerificationService } from '#remittance';

/** Puts a payment right. What can be done depends on its 835, which the library that keeps payments cannot see. */
@Injectable()
export class CheckDeskService {
  private readonly isIssued: IsIssued;

  constructor(
    private readonly changes: PaymentChangeService,
    remittances: RemittanceVerificationService,
  ) {
    this.isIssued = async (paymentId) => (await remittances.issuedFor([paymentId])).length > 0;
  }

  void(actor: Actor, paymentId: number, note: string): Promise<ChangedPayments> {
    return this.changes.void(actor, paymentId, note, this.isIssued);
  }

  renumber(actor: Actor, paymentId: number, request: Renumbering): Promise<ChangedPayments> {
    return this.changes.renumber(actor, paymentId, request, this.isIssued);
  }
}
