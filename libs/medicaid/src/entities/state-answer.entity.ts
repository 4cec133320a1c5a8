import { Entity, PrimaryColumn } from 'typeorm';

/** An answer that has been posted, other than a claim's first payment, which its own row remembers. */
@Entity('state_answers')
export class StateAnswerEntity {
  /** A hash of the answer and its payment's trace number. */
  @PrimaryColumn('text') fingerprint!: string;
}
