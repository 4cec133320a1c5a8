import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { CalendarDate, Cents } from '#kernel';

/** A change in what live claims draw for one day's services. A day's rows are merged from time to time. */
@Entity('fund_uses')
export class FundUseEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: number;
  @Column('text') contract!: string;
  @Column('text') fund!: string;
  /** The allocation's, not the claim's. */
  @Column('text', { nullable: true }) procedure!: string | null;
  @Column('date') serviceDate!: CalendarDate;
  @Column('bigint') amount!: Cents;
}
