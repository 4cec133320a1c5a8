import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The reply to a write that came with an Idempotency-Key. */
@Entity('kept_replies')
export class KeptReplyEntity {
  @PrimaryColumn('text') id!: string;
  /** Of the request. Null while the reply is still being made. */
  @Column('text', { nullable: true }) fingerprint!: string | null;
  /** Encrypted. */
  @Column('bytea', { nullable: true }) reply!: Buffer | null;
  @Column('timestamptz') touchedAt!: Date;
}
