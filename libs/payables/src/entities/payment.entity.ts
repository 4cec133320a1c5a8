import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate, Cents } from '#kernel';

/** A check, an electronic transfer, or nothing to pay. */
export type PaymentMethod = 'CHK' | 'ACH' | 'NON';

/** Who is paid: the provider's vendor where it has one. */
export interface Payee {
  vendor: string | null;
  name: string;
  /** Null for a vendor that has none. */
  npi: string | null;
  taxId: string;
  address: string;
  city: string;
  state: string;
  zip: string;
}

export interface BankDetails {
  payer: { routing: string; account: string };
  payee: { routing: string; account: string };
}

/** What one register pays one provider. amount = net − broughtBack + settled + forwarded. */
@Entity('payments')
export class PaymentEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('integer') registerId!: number;
  @Column('date') registerDate!: CalendarDate;
  @Column('text') board!: string;
  @Column('text') upi!: string;
  /** As the register named it, whatever has changed since. */
  @Column('jsonb') payee!: Payee;
  @Column('integer') claims!: number;
  @Column('integer') reversals!: number;
  /** Of its claims and reversals. */
  @Column('bigint') net!: Cents;
  @Column('jsonb') netByLedger!: Record<string, Cents>;
  /** The payment that forwarded the balance that this one brings back. */
  @Column('integer', { nullable: true }) balanceFrom!: number | null;
  @Column('bigint') broughtBack!: Cents;
  /** The part of that balance that was refunded or written off. */
  @Column('bigint') settled!: Cents;
  /** What the provider owes after this payment. */
  @Column('bigint') forwarded!: Cents;
  @Column('bigint') amount!: Cents;
  /** This and the rest are null until it is posted. */
  @Column('text', { nullable: true }) method!: PaymentMethod | null;
  @Column('text', { nullable: true }) checkNumber!: string | null;
  @Column('date', { nullable: true }) checkDate!: CalendarDate | null;
  @Column('text', { nullable: true }) payerTaxId!: string | null;
  @Column('jsonb', { nullable: true }) bankDetails!: BankDetails | null;
  /** Set when the check number came from the board's own sequence. */
  @Column('bigint', { nullable: true }) sequenceNumber!: number | null;
  /** The check number without its leading zeros. The database works it out. */
  @Column({ type: 'text', nullable: true, insert: false, update: false }) numberKey!: string | null;
}

/** What posting a payment fills in. */
export type CheckDetails = Pick<
  PaymentEntity,
  'method' | 'checkNumber' | 'checkDate' | 'payerTaxId' | 'bankDetails' | 'sequenceNumber'
>;

export const PAYMENTS = columnsOf(PaymentEntity);
