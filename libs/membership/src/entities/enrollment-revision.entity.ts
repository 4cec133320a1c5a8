import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Moment } from '#kernel';

/** The last 834 record that was applied under a UCI: when it was made, and where it stands in the order of arrival. */
@Entity('enrollment_revisions')
export class EnrollmentRevisionEntity {
  @PrimaryColumn('text') uci!: string;
  @Column('text') madeAt!: Moment;
  @Column('integer') fileId!: number;
  @Column('integer') segment!: number;
}
