import { Column, ViewEntity } from 'typeorm';
import type { Funding } from '#contracts';
import type { BasisPoints, CalendarDate } from '#kernel';

/** What other libraries may read of a span, superseded or not. */
@ViewEntity({ name: 'span_rows' })
export class SpanRowEntity {
  @Column('integer') id!: number;
  @Column('boolean') inForce!: boolean;
  @Column('text') uci!: string;
  @Column('date') fromDate!: CalendarDate;
  @Column('date') toDate!: CalendarDate | null;
  @Column('text') plan!: string;
  @Column('text') board!: string;
  @Column('text') lineOfBusiness!: Funding;
  @Column('text') groupCode!: string;
  @Column('text') medicaidId!: string | null;
  @Column('text') panel!: string | null;
  @Column('text') county!: string | null;
  @Column('text') rider!: string | null;
  @Column('integer') slidingFeePercent!: BasisPoints | null;
}
