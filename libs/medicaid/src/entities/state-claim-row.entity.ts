import { Column, ViewEntity } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate } from '#kernel';
import type { ServiceSystem } from '../state-settings.service';
import { StateClaimColumns } from './state-claim.entity';

/** What other libraries may read. The amounts are those of the first payment and of all that was booked since. */
@ViewEntity({ name: 'state_claim_rows' })
export class StateClaimRowEntity extends StateClaimColumns {
  @Column('text') system!: ServiceSystem;
  @Column('date', { nullable: true }) sentDate!: CalendarDate | null;
  /** The state holds a payment for it that is not replaced, voided or all taken back. */
  @Column('boolean') stands!: boolean;
}

export const STATE_CLAIM_ROWS = columnsOf(StateClaimRowEntity);
