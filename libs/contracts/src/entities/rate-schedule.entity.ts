import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Whose a schedule is: whoever entered its first rate. */
@Entity('rate_schedules')
export class RateScheduleEntity {
  @PrimaryColumn('text') schedule!: string;
  /** Null for the state's, which every board's contracts may use. */
  @Column('text', { nullable: true }) board!: string | null;
}
