import { Entity, PrimaryColumn } from 'typeorm';

/** The table has no key: a change that is noted while the member is being compared must leave a row of its own. */
@Entity('members_to_compare')
export class MemberToCompareEntity {
  @PrimaryColumn('text') uci!: string;
}
