import { Column, ViewEntity } from 'typeorm';
import type { CalendarDate } from '#kernel';

/** What other libraries may read of a member. An alias has a row too, with the kept member's details. */
@ViewEntity({ name: 'member_rows' })
export class MemberRowEntity {
  @Column('text') uci!: string;
  @Column('text') lastName!: string;
  @Column('text') firstName!: string;
  @Column('text') middleName!: string | null;
  @Column('date') birthDate!: CalendarDate;
  @Column('text') sex!: string;
  @Column('text') ssnEnding!: string | null;
  @Column('text') address!: string | null;
  @Column('text') city!: string | null;
  @Column('text') state!: string | null;
  @Column('text') zip!: string | null;
  @Column('text') race!: string | null;
  @Column('text') ethnicity!: string | null;
  @Column('boolean') pseudo!: boolean;
  @Column('text') enrolledBy!: string | null;
  @Column('text') keptUci!: string;
  /** The kept UCI and its aliases. */
  @Column('text', { array: true }) ucis!: string[];
}
