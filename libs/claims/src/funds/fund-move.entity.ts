import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { CalendarDate, Cents } from '#kernel';

/** Some of a finalized claim's net goes from one fund to another. Null is no fund. */
@Entity('fund_moves')
export class FundMoveEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: number;
  @Column('text') claimNumber!: string;
  @Column('text') board!: string;
  @Column('text') upi!: string;
  @Column('text') contract!: string;
  @Column('text', { nullable: true }) fromFund!: string | null;
  @Column('text', { nullable: true }) toFund!: string | null;
  @Column('bigint') amount!: Cents;
  @Column('date') postedDate!: CalendarDate;
  @Column('text') postedBy!: string;
}
