import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { BasisPoints, CalendarDate } from '#kernel';

/** The federal share, from a date of service until the next rate's. */
@Entity('ffp_rates')
export class FfpRateEntity {
  @PrimaryColumn('date', { name: 'from_date' }) from!: CalendarDate;
  @Column('integer') percent!: BasisPoints;
  @Column('text', { nullable: true }) setBy!: string | null;
}
