import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A claim whose plan, company or security code differs from eligibility. */
@Entity('mismatch_candidates')
export class MismatchCandidateEntity {
  @PrimaryColumn('text') claimNumber!: string;
  @Column('text') board!: string;
  @Column('text') uci!: string;
  @Column('text', { nullable: true }) eligibilityPlan!: string | null;
}
