import { Column, Entity, PrimaryGeneratedColumn, ViewEntity } from 'typeorm';
import type { Arrival, ChangeKind } from '#claims';
import type { Moment } from '#kernel';
import type { Submission } from '#x12';

type ChangeStanding = 'waiting' | 'applied' | 'refused';

/** A provider's replacement or void that came while a claim that it changes was at the state. */
@Entity('waiting_changes')
export class WaitingChangeEntity {
  /** Those of one submission take their turns in this order. */
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('text') submission!: string;
  @Column('text') kind!: ChangeKind;
  @Column('text') madeAt!: Moment;
  /** A number drawn when it came. Claims with a later one were decided without it. */
  @Column('text') cameAfter!: string;
  @Column('jsonb') sent!: Submission;
  @Column('jsonb') arrival!: Arrival;
  /** The claim at the state that stopped it. Null until it has been tried. */
  @Column('text', { nullable: true }) awaited!: string | null;
  @Column('text') standing!: ChangeStanding;
  /** The claims made for its new lines, which its file's totals could not yet count as new. */
  @Column('text', { array: true }) added!: string[];
}

export type NewWaitingChange = Omit<WaitingChangeEntity, 'id' | 'standing' | 'added'>;

/** What other libraries may read of it. */
@ViewEntity({ name: 'waiting_change_rows' })
export class WaitingChangeRowEntity {
  @Column('integer') id!: number;
  @Column('text') submission!: string;
  @Column('text') kind!: ChangeKind;
  @Column('text') standing!: ChangeStanding;
  @Column('text', { array: true }) added!: string[];
}
