import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { Posting } from '#claims';
import { DatabaseService } from '#database';
import { NO_CENTS, plus } from '#kernel';
import type { PaymentChangeEntity, PaymentEntity } from '#payables';
import { RemittanceEntity } from '../entities/remittance.entity';
import { repeatedTraceNumber } from '../issuing/payment-segments';
import { Reader835, type ReportedClaim } from '../read-835';
import { RemittanceStorageService } from '../remittance-storage.service';
import {
  centsOf,
  checkOutline,
  differenceOf,
  EXPECTED_CLAIMS,
  type ExpectedClaim,
  type NoteDifference,
} from './remittance-checks';

export interface PaymentRecords {
  payment: PaymentEntity;
  postings: Posting[];
  /** The board's payment to the provider before this one that is not void. */
  previous: PaymentEntity | undefined;
  changes: PaymentChangeEntity[];
}

/** A claim's reversal sorts right after it. */
function keyOf(claimNumber: string, reversal: boolean): string {
  return reversal ? `${claimNumber} (reversal)` : claimNumber;
}

/** Walks the ledger's rows beside the 835's claims. Both come in the order of `keyOf`. */
class Comparison {
  private rows: ExpectedClaim[] = [];
  private position = 0;

  constructor(
    private readonly batches: AsyncIterator<ExpectedClaim[], void>,
    private readonly note: NoteDifference,
  ) {}

  async compare(claims: ReportedClaim[]): Promise<void> {
    for (const claim of claims) {
      const key = keyOf(claim.clp[7] ?? '', claim.clp[2] === '22');
      let row = this.rows[this.position] ?? (await this.refill());
      while (row && keyOf(row.claimNumber, row.reversal) < key) row = await this.skip(row);
      if (!row || keyOf(row.claimNumber, row.reversal) !== key) {
        this.note(`Its 835 reports claim ${key}, which the ledger does not have there.`);
        continue;
      }
      this.position += 1;
      const difference = differenceOf(claim, row);
      if (difference) this.note(`Its 835 and the ledger differ in the ${difference} of claim ${key}.`);
    }
  }

  async finish(): Promise<void> {
    let row = this.rows[this.position] ?? (await this.refill());
    while (row) row = await this.skip(row);
  }

  private async skip({ claimNumber, reversal }: ExpectedClaim): Promise<ExpectedClaim | undefined> {
    this.note(`Its 835 leaves out claim ${keyOf(claimNumber, reversal)}.`);
    return this.rows[++this.position] ?? (await this.refill());
  }

  private async refill(): Promise<ExpectedClaim | undefined> {
    const next = await this.batches.next();
    [this.rows, this.position] = [next.done ? [] : next.value, 0];
    return this.rows[0];
  }
}

/** Reads a stored 835 back from its bytes, and compares it with the ledger. */
@Injectable()
export class RemittanceVerificationService {
  constructor(
    private readonly database: DatabaseService,
    private readonly storage: RemittanceStorageService,
  ) {}

  /** The 835s of those of the payments that have one. It applies no scope. */
  issuedFor(paymentIds: number[]): Promise<RemittanceEntity[]> {
    return this.database.repository(RemittanceEntity).findBy({ paymentId: Any(paymentIds) });
  }

  async verify(remittance: RemittanceEntity, records: PaymentRecords, note: NoteDifference): Promise<void> {
    const { payment, postings, changes } = records;
    const { traceNumber } = remittance;
    const expected = this.database.stream<ExpectedClaim>(EXPECTED_CLAIMS, [payment.id, postings.map(({ id }) => id)]);
    const comparison = new Comparison(expected, note);
    const reader = new Reader835();
    const hash = createHash('sha256');
    let paid = NO_CENTS;
    for await (const chunk of this.readable(payment.id)) {
      hash.update(chunk);
      const claims = reader.read(chunk);
      for (const { clp } of claims) paid = plus(paid, centsOf(clp[4]));
      await comparison.compare(claims);
    }
    await comparison.finish();
    checkOutline({ ...records, reader, paid, traceNumber }, note);
    const numbers = [payment.checkNumber, ...changes.map(({ oldNumber }) => oldNumber)].filter((it) => it !== null);
    if (!numbers.some((number) => [number, repeatedTraceNumber(number, payment.id)].includes(traceNumber))) {
      note('Its 835 gives a number that it never had.');
    }
    if (hash.digest('hex') !== remittance.sha256) note('Its stored 835 is not the bytes that were issued.');
    if (remittance.board !== payment.board || remittance.upi !== payment.upi) {
      note('Its 835 is filed under another board or provider.');
    }
  }

  /** Ends at a chunk that cannot be unpacked, which then shows as an 835 that is not whole. */
  private async *readable(paymentId: number): AsyncGenerator<Buffer> {
    try {
      yield* this.storage.read(paymentId);
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    }
  }
}
