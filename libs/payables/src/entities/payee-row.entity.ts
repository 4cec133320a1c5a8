import { Column, ViewEntity } from 'typeorm';
import { columnsOf } from '#database';

/** What other libraries may read of whom each payment's register named. */
@ViewEntity({ name: 'payee_rows' })
export class PayeeRowEntity {
  @Column('integer') paymentId!: number;
  @Column('text') payeeVendor!: string | null;
  @Column('text') payeeName!: string;
  @Column('text') payeeNpi!: string | null;
}

export const PAYEE_ROWS = columnsOf(PayeeRowEntity);
