import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What staff decided about a person in the state's file and a member. It holds for every later file. */
@Entity('state_matches')
export class StateMatchEntity {
  @PrimaryColumn('text') medicaidId!: string;
  @PrimaryColumn('text') uci!: string;
  @Column('boolean') samePerson!: boolean;
}
