import { Column, ViewEntity } from 'typeorm';
import type { Funding } from '#contracts';
import type { CalendarDate } from '#kernel';

/** The spans in force, each with its plan and board, for other libraries to join. Each is repeated under every alias. */
@ViewEntity({ name: 'coverage' })
export class CoverageEntity {
  @Column('text') uci!: string;
  @Column('date') fromDate!: CalendarDate;
  @Column('date') toDate!: CalendarDate | null;
  @Column('text') medicaidId!: string | null;
  @Column('text') plan!: string;
  @Column('text') board!: string;
  @Column('text') lineOfBusiness!: Funding;
  @Column('text') securityCode!: string;
  @Column('text') company!: string;
}
