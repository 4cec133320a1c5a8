import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Moment } from '#kernel';

/** When the last replacement or void that was applied to a submission was made. An older one is overtaken. */
@Entity('submission_revisions')
export class SubmissionRevisionEntity {
  @PrimaryColumn('text') submission!: string;
  @Column('text') madeAt!: Moment;
}
