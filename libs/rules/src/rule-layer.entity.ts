import { Column, CreateDateColumn, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { CalendarDate } from '#kernel';
import type { PolicyEntry } from './versions/policy';

/** The shipped rules, or all the changes of the state or of one board from a date on. It never changes. */
@Entity('rule_layers')
export class RuleLayerEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  /** Only the shipped rules have one. */
  @Column('text', { nullable: true }) digest!: string | null;
  @Column('text', { nullable: true }) board!: string | null;
  @Column('date', { name: 'from_date', nullable: true }) from!: CalendarDate | null;
  @Column('json') entries!: PolicyEntry[];
  @Column('text', { nullable: true }) note!: string | null;
  @CreateDateColumn({ type: 'timestamptz' }) loadedAt!: Date;
  @Column('text') loadedBy!: string;
}
