import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { CalendarDate, Units } from '#kernel';
import type { AuthorizationStatus, DenialReason } from '../authorization-codes';

/** An authorization as each action left it. */
@Entity('authorization_events')
export class AuthorizationEventEntity {
  @PrimaryGeneratedColumn('identity', { type: 'integer', generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('text') authorizationNumber!: string;
  @Column('timestamptz', { default: () => 'now()' }) at!: Date;
  @Column('date') businessDate!: CalendarDate;
  @Column('text') actor!: string;
  @Column('text') action!: string;
  @Column('text') status!: AuthorizationStatus;
  @Column('date', { name: 'from_date' }) from!: CalendarDate;
  @Column('date', { name: 'to_date' }) to!: CalendarDate;
  @Column('bigint') units!: Units;
  @Column('text', { nullable: true }) reason!: DenialReason | null;
  @Column('text', { nullable: true }) note!: string | null;
}
