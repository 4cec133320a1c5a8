import { Column, Entity, PrimaryColumn } from 'typeorm';
import { BilledService, ClaimHandling, ClaimOrigin, ClaimResult, StaffDecisions } from './claim-parts';

export abstract class ClaimKey {
  @PrimaryColumn('text') claimNumber!: string;
  @PrimaryColumn('boolean') reversal!: boolean;
}

/** One row of the ledger: a service line, or its reversal with the amounts and units negated. */
@Entity('claims')
export class ClaimEntity extends ClaimKey {
  @Column(() => ClaimOrigin, { prefix: false }) origin!: ClaimOrigin;
  @Column(() => BilledService, { prefix: false }) service!: BilledService;
  @Column(() => StaffDecisions, { prefix: false }) staff!: StaffDecisions;
  @Column(() => ClaimResult, { prefix: false }) result!: ClaimResult;
  @Column(() => ClaimHandling, { prefix: false }) handling!: ClaimHandling;
  @Column('timestamptz') writtenAt!: Date;
}
