import { Column, Entity, PrimaryGeneratedColumn, ViewEntity } from 'typeorm';

/** A claim that a conflict may now decide otherwise. One that is noted again while it is checked gets a second row. */
@Entity('conflict_notes')
export class ConflictNoteEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('text') claimNumber!: string;
  @Column('text') uci!: string;
  @Column('text') upi!: string;
  /** The file that caused it, until that file's own lines have been settled. */
  @Column('bigint', { nullable: true }) fileId!: number | null;
}

/** What other libraries may read of the notes. */
@ViewEntity({ name: 'conflict_note_rows' })
export class ConflictNoteRowEntity {
  @Column('text') claimNumber!: string;
  @Column('text') uci!: string;
}
