import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What a merge did, so that it can be undone. */
@Entity('member_merges')
export class MemberMergeEntity {
  @PrimaryColumn('text') dropped!: string;
  @Column('text') kept!: string;
  /** The dropped UCI, and the aliases that it had. */
  @Column('text', { array: true }) ucis!: string[];
  /** The ids of the dropped member's spans, and of what the kept member got of them. */
  @Column('integer', { array: true }) endedSpans!: number[];
  @Column('integer', { array: true }) addedSpans!: number[];
}
